// Comparisons, sums and Boolean connectives, all read as one linear relation.
#pragma once

#include <cptrace/schema/arguments.hpp>

namespace cptrace {

__extension__ using Wide = __int128;

struct LinearForm {
    enum class Comparison : std::uint8_t { at_most, equal, not_equal };

    struct Summand {
        std::int64_t weight = 1;
        Term term;
    };

    std::vector<Summand> summands;
    Comparison comparison = Comparison::at_most;
    Wide bound = 0;
    /// The Boolean that is true if the relation holds or, if `half`, only then.
    Term condition{.value = 1};
    bool half = false;
    /// Whether solvers take it for a sum, on which they reason by bounds, and not by values.
    bool is_sum = false;

    /// With the signs of the weights and the bound turned round.
    [[nodiscard]] LinearForm mirrored() const;
    [[nodiscard]] LinearForm negated() const;
};

/// Empty if the FlatZinc predicate is no such relation, or if its sums could pass 127 bits.
[[nodiscard]] std::optional<LinearForm> linear_form(std::string_view kind,
                                                    std::span<const Argument> arguments);

} // namespace cptrace
