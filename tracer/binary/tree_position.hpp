// Packs a position in the tree, from which a reader can enter a trace in the middle.
#pragma once

#include <cptrace/schema/tree_walker.hpp>

namespace cptrace::binary {

/// Empty if the path is past the format's limit.
[[nodiscard]] std::string encode(const TreePosition& position);
/// Throws Malformed.
[[nodiscard]] TreePosition decode_position(std::string_view bytes);

} // namespace cptrace::binary
