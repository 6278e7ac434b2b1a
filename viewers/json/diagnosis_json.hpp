// Findings, conflicts and nogoods as JSON. The manual lists the fields.
#pragma once

#include <cptrace/analyzers/conflict/conflict.hpp>
#include <cptrace/analyzers/doctor/doctor.hpp>
#include <cptrace/analyzers/info/info.hpp>
#include <cptrace/analyzers/nogoods/nogood_ranking.hpp>

namespace cptrace::json {

[[nodiscard]] std::string render_conflict(const Conflict& conflict);
[[nodiscard]] std::string render_diagnosis(const Diagnosis& diagnosis, const Catalog& catalog,
                                           bool complete);
[[nodiscard]] std::string render_nogoods(const NogoodRanking& ranking, std::uint64_t most,
                                         bool complete);
/// What `profile` gives, with the findings.
[[nodiscard]] std::string render_run(const Profile& profile, const Diagnosis& diagnosis,
                                     const Catalog& catalog, const TraceInfo& info);

} // namespace cptrace::json
