// The annotations by which a learning solver says more of a node. They come before its own event.
#pragma once

#include <string_view>

namespace cptrace {

/// Its value is the node whose nogood had a part in this one.
inline constexpr std::string_view nogood_use_annotation = "uses nogood";
/// The start of an annotation whose rest is the solver's own note.
inline constexpr std::string_view info_annotation = "info ";

} // namespace cptrace
