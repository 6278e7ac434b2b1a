// The words for enumerators in JSON Lines and in tables, in the order of their numbers.
#pragma once

#include <array>
#include <string_view>

namespace cptrace::records::words {

template <class... Words>
constexpr std::array<std::string_view, sizeof...(Words)> list(const Words&... words) {
    return {words...};
}

inline constexpr auto levels = list("none", "search", "full");
inline constexpr auto goals = list("satisfy", "minimize", "maximize");
inline constexpr auto statuses = list("unknown", "satisfiable", "optimal", "unsatisfiable");
inline constexpr auto frame_kinds =
    list("expression", "call", "operation", "loop-index", "declaration");
inline constexpr auto types = list("integer", "boolean", "set", "float", "term");
inline constexpr auto origins = list("model", "search", "solver");
/// A spreadsheet would take `=` for a formula, so symbols are only read.
inline constexpr auto relations = list("eq", "ne", "lt", "le", "gt", "ge", "includes", "excludes",
                                       "=", "!=", "<", "<=", ">", ">=");
inline constexpr auto reasons = list("annotated", "default-search", "bound", "neighbourhood");
inline constexpr auto changes = list("remove", "require");
inline constexpr auto stages = list("mark", "begin", "end");
inline constexpr auto activities =
    list("search", "propagation", "posting", "copying", "tracing", "completion");

} // namespace cptrace::records::words
