// The pieces that the JSON of several commands shares.
#pragma once

#include <cptrace/analyzers/info/info.hpp>
#include <cptrace/analyzers/path/path_decision.hpp>
#include <cptrace/analyzers/slice/slice.hpp>
#include <cptrace/schema/compile_profile.hpp>
#include <cptrace/tracer/records/fields.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::json {

using records::Json;
using records::json_text;

/// Null unless it is known.
template <class T>
[[nodiscard]] Json known(bool is_known, const T& value) {
    return is_known ? Json(value) : Json();
}

template <class T>
[[nodiscard]] Json known(const std::optional<T>& value) {
    return value ? Json(*value) : Json();
}

[[nodiscard]] Json objective_of(const Objective& objective);
/// Without its lines.
[[nodiscard]] Json whole_compilation_of(const std::optional<CompileProfile>& compilation);
[[nodiscard]] Json info_of(const TraceInfo& info);
/// A list of `[low, high]`.
[[nodiscard]] Json values_of(const Catalog& catalog, VariableId id, Ranges ranges);
/// Takes any text, such as that of a solution.
[[nodiscard]] Json object_or_null(const std::string& text);
[[nodiscard]] Json node_of(NodeId id);
[[nodiscard]] Json slice_of(const Slice& slice);
/// Sets `file` and `line`, if there is such a file, and `file_label` unless it is the model itself.
void add_place(Json& object, const Catalog& catalog, FileId file, std::uint32_t line);
/// Its label, text and place.
[[nodiscard]] Json constraint_of(const Catalog& catalog, ConstraintId id);
[[nodiscard]] Json decision_of(const Catalog& catalog, const PathDecision& step);

/// The text of an object that is not empty, and then the start of a list that `]}` must close.
[[nodiscard]] std::string open_list(const Json& object, std::string_view key);

} // namespace cptrace::json
