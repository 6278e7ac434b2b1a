// How a catalog holds two facts of a model that its variables do not show.
#pragma once

#include <string>
#include <string_view>

namespace cptrace {

/// The Boolean variable that says whether an optional variable occurs. Where the solver has no such
/// variable, or ties it to the value 0, the optional's path ends in a frame of this name, with one
/// of the values below.
[[nodiscard]] inline std::string occurs_name(std::string_view optional) {
    return "occurs(" + std::string(optional) + ")";
}

inline constexpr std::string_view always_occurs = "true";
inline constexpr std::string_view never_occurs = "false";
inline constexpr std::string_view occurs_unless_zero = "unless 0";
/// How the 0 of such an optional is written.
inline constexpr std::string_view absent_text = "absent";

/// The enumeration that lists an index set of an array, if the catalog lacks some of the array's
/// elements. Dimensions count from 0.
[[nodiscard]] inline std::string index_set_name(std::string_view array, std::size_t dimension,
                                                std::size_t dimensions) {
    return "index_set_" + std::to_string(dimension + 1) + "of" + std::to_string(dimensions) + "(" +
           std::string(array) + ")";
}

} // namespace cptrace
