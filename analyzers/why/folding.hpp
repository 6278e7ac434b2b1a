// Chooses the steps of a long explanation that a reader can do without.
#pragma once

#include <cptrace/analyzers/path/path_spans.hpp>

#include <span>

namespace cptrace {

struct Fold {
    Span steps;
    /// Whether they repeat a short sequence of keys. Its first and last rounds are not in the fold.
    bool repeats = false;
};

/// The key of a step that is never folded.
inline constexpr std::uint64_t kept_step = UINT64_MAX;

/// Folds runs of at least 12 steps that repeat up to 16 keys. If more than `most` steps are left,
/// it folds all but the first and the last `most / 2`. The folds ascend.
[[nodiscard]] std::vector<Fold> choose_folds(std::span<const std::uint64_t> keys, std::size_t most);

} // namespace cptrace
