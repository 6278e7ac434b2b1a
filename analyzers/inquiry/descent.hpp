// Finds the least value that passes a test, where every greater value passes too.
#pragma once

#include <cptrace/analyzers/conflict/model_solver.hpp>

#include <functional>

namespace cptrace {

/// A test may give no verdict. The search then goes round it, and can be taken up again with a more
/// patient test.
class Descent {
public:
    struct Outcome {
        Verdict verdict = Verdict::unknown;
        /// If it passes: a value that is known to pass, and is no greater than the one tested.
        std::int64_t reached = 0;
    };
    using Test = std::function<Outcome(std::int64_t)>;

    /// Only the values from `low` to `high` are tested.
    Descent(std::int64_t low, std::int64_t high) : low_(low), high_(high) {}

    /// Takes a value that is known to pass.
    void offer(std::int64_t value) { best_ = std::min(value, best_.value_or(value)); }
    /// Tests small values first, since they are the likely ones.
    void advance(const Test& test);

    /// Every smaller value fails.
    [[nodiscard]] std::int64_t low() const { return low_; }
    [[nodiscard]] const std::optional<std::int64_t>& best() const { return best_; }
    /// Whether the best is the least, or else every value fails.
    [[nodiscard]] bool is_settled() const { return best_ ? low_ >= *best_ : low_ > high_; }

private:
    std::int64_t low_;
    std::int64_t high_;
    std::optional<std::int64_t> best_;
};

} // namespace cptrace
