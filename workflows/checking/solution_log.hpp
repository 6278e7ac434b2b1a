// Keeps the solutions of one model, and tests them against another.
#pragma once

#include <cptrace/solvers/backend.hpp>

#include <span>

namespace cptrace {

/// It keeps an integer objective and, but for floats, the variables that the model prints or has
/// marked. See marked_variables.hpp.
class SolutionLog {
public:
    /// Past this many values, each further solution takes the place of the one before it.
    static constexpr std::size_t max_values = 20'000'000;

    struct Check {
        std::uint64_t accepted = 0;
        bool accepts_last = false;
        /// Whether some solution is proved to be none of the other model's.
        bool rejects_any = false;
    };

    /// The model must outlive it. It is changed so that this back end gives those variables'
    /// values.
    SolutionLog(flatzinc::Model& model, const Backend& backend);

    void add(const flatzinc::Solution& solution, const Objective& objective);
    [[nodiscard]] std::uint64_t count() const { return count_; }

    /// A solution is accepted if the other model has one with the same values, under the same
    /// names. The latest are tested first, until `monitor.stop` is set. Throws Error.
    [[nodiscard]] Check check(const flatzinc::Model& other, const Backend& backend,
                              flatzinc::SolveMonitor& monitor) const;

private:
    using Row = std::vector<std::int64_t>;
    /// An element of the list that has this name and length.
    struct Column {
        std::string name;
        std::size_t length = 0;
        std::size_t position = 0;
        flatzinc::Value element;
        VariableType type = VariableType::integer;
    };

    /// The other model, with a new last variable that chooses one of the rows.
    [[nodiscard]] flatzinc::Model with_choice(flatzinc::Model other,
                                              std::span<const Row> rows) const;

    const flatzinc::Model& model_;
    /// A row has their values, and then any objective.
    std::vector<Column> columns_;
    std::vector<Row> rows_;
    /// The value of a set is its position here.
    std::vector<RangeSet> sets_;
    std::uint64_t count_ = 0;
};

} // namespace cptrace
