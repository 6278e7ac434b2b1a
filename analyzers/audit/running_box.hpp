// Follows one constraint's box through the reductions of one run.
#pragma once

#include <cptrace/analyzers/audit/definitions.hpp>

namespace cptrace::audit {

/// A wide constraint may reduce each of its variables in one run. To keep that linear, the box is
/// changed a side at a time, and so is the hull of a linear constraint's sum.
class RunningBox {
public:
    /// Both must last until the next call. The box has the domains of the definition's variables.
    void begin(const Definition& definition, Box& box);
    /// The box is no longer up to date.
    void end() { definition_ = nullptr; }
    [[nodiscard]] bool follows(const Definition* definition) const {
        return definition != nullptr && definition == definition_;
    }

    /// Nothing if the variable is not one of the constraint's, or after `end`.
    [[nodiscard]] std::optional<std::size_t> position_of(VariableId variable) const;
    void set_side(std::size_t position, Box::Side side);
    /// Whether the sum alone shows that the box has no solution. It takes constant time.
    [[nodiscard]] bool is_refuted_by_sum() const;

private:
    /// Adds a side's part to the hull of the sum or, with a sign of -1, takes it out.
    void count(std::size_t position, int sign);

    const Definition* definition_ = nullptr;
    Box* box_ = nullptr;
    /// By variable id. The entries of other constraints' variables are stale.
    std::vector<std::uint32_t> positions_;
    Hull sum_;
};

} // namespace cptrace::audit
