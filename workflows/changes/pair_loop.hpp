// Reads a `forall` that runs over all pairs of a set.
#pragma once

#include <cptrace/workflows/changes/model_text.hpp>

namespace cptrace::tuning {

struct PairLoop {
    std::string_view first;
    std::string_view second;
    /// The members of the set, such as `i in 1..n where used[i]`.
    std::string generator;
    /// The loop's other generators, or empty.
    std::string others;
    Tokens body;
};

/// Takes `i, j in S where i < j` or `i != j`, and `i in 1..n, j in i + 1..n`, also as nested loops.
[[nodiscard]] std::optional<PairLoop> pair_loop(const ModelText& text, Tokens part);

} // namespace cptrace::tuning
