// Edits of a text, and the diff that they make.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace cptrace::tuning {

/// Replaces the bytes from `first` up to `end`.
struct Edit {
    std::size_t first = 0;
    std::size_t end = 0;
    std::string text;
};

/// Insertions at one place keep their order. Returns false if some edits overlap.
[[nodiscard]] bool put_in_order(std::vector<Edit>& edits);
/// The edits must be in order.
[[nodiscard]] std::string edited(std::string_view text, std::span<const Edit> edits);
/// The same as the hunks of a unified diff, with no lines of context.
[[nodiscard]] std::string diff_hunks(std::string_view text, std::span<const Edit> edits);

} // namespace cptrace::tuning
