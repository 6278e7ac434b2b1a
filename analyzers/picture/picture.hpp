// Tells which global constraints can be drawn, and which of their arguments play which part.
#pragma once

#include <cptrace/schema/arguments.hpp>
#include <cptrace/schema/catalog.hpp>

namespace cptrace {

enum class PictureShape : std::uint8_t { tasks, values, rectangles, circuit };
inline constexpr std::array<std::string_view, 4> picture_shape_names{"tasks", "values",
                                                                     "rectangles", "circuit"};

/// Tasks have `start`, `duration`, and perhaps `usage`, `capacity` and `present`. Values have
/// `value`. Rectangles have `x`, `width`, `y` and `height`. A circuit has `next`, and perhaps the
/// `offset` that is the number of its first node.
struct Picture {
    PictureShape shape = PictureShape::values;
    std::vector<std::pair<std::string_view, std::vector<Term>>> parts;
};

/// Whether a constraint of this kind has a picture, if its arguments are known.
[[nodiscard]] bool has_picture(std::string_view kind);

/// With no arguments, only a constraint over one array can be drawn, from its scope.
[[nodiscard]] std::optional<Picture> picture_of(const Catalog& catalog, ConstraintId id,
                                                const ConstraintArguments* arguments);

} // namespace cptrace
