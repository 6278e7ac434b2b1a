// Finds the next node of some sort in a tree. Both searches go round the ends.
#pragma once

#include <cptrace/analyzers/tree/tree_index.hpp>

namespace cptrace {

/// The nearest node of this kind after `from`, or before it. From none, the first or the last.
[[nodiscard]] Position next_of_kind(const TreeIndex& tree, Port kind, Position from,
                                    bool backwards);

/// The next node whose label contains the text, if spaces and case are ignored.
[[nodiscard]] Position next_labelled(const TreeIndex& tree, const Catalog& catalog,
                                     std::string_view text, Position from);

} // namespace cptrace
