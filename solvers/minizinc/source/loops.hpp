// Reads the loops of a model: its generator calls, such as `forall`, and its comprehensions.
#pragma once

#include <cptrace/solvers/minizinc/source/token_text.hpp>

#include <optional>

namespace cptrace::flatzinc {

struct Loop {
    struct Index {
        std::string_view name;
        /// What follows `in` or `=`. The indices of `i, j in S` have the same one.
        Tokens range;
        bool is_assigned = false;
        /// The conjuncts of the `where` that follows it.
        std::vector<Tokens> conditions;
    };

    /// Such as `forall`. Empty for a comprehension that is passed to no function.
    std::string_view function;
    Tokens whole;
    /// There is at least one.
    std::vector<Index> indices;
    Tokens body;
};

/// The loop that starts at this token, if any.
[[nodiscard]] std::optional<Loop> loop_at(const TokenText& text, std::size_t at);

} // namespace cptrace::flatzinc
