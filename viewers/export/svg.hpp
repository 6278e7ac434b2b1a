// A search tree as a picture.
#pragma once

#include <cptrace/analyzers/diff/tree_diff.hpp>
#include <cptrace/analyzers/tree/outline.hpp>

namespace cptrace::exports {

/// It grows to the right, so that each branch has room for its decision.
[[nodiscard]] std::string tree_svg(NamedTree named, std::span<const OutlineEntry> entries);

} // namespace cptrace::exports
