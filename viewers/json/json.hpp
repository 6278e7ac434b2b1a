// Results as JSON, for scripts. docs/commands.md lists the fields.
#pragma once

#include <cptrace/analyzers/check/check.hpp>
#include <cptrace/analyzers/dump/event_lister.hpp>
#include <cptrace/analyzers/info/info.hpp>
#include <cptrace/analyzers/profile/profile.hpp>
#include <cptrace/analyzers/slice/slice.hpp>
#include <cptrace/tracer/records/tables.hpp>

namespace cptrace::json {

/// Each is one object on one line, with no line end. A figure that the trace cannot give is null.
[[nodiscard]] std::string render_info(const TraceInfo& info);
[[nodiscard]] std::string render_check(const CheckResult& result, bool complete);
[[nodiscard]] std::string render_event(const Catalog& catalog, const ListedEvent& listed);
/// A list, and not an object.
[[nodiscard]] std::string render_row(const records::Row& row);
/// The fields of `info`, and the profile with at most `limit` rows.
[[nodiscard]] std::string render_profile(const Profile& profile, const Catalog& catalog,
                                         std::uint64_t limit, const TraceInfo& info);
[[nodiscard]] std::string render_profile(const Profile& profile, const Catalog& catalog,
                                         std::uint64_t limit, const TraceInfo& info,
                                         const Slice& slice);

} // namespace cptrace::json
