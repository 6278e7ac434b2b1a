// What `run` shows of the trace that it has written.
#pragma once

#include <cptrace/analyzers/doctor/doctor.hpp>
#include <cptrace/analyzers/info/info.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// The outcome, the costliest lines, the first findings, and where the trace of that size is.
[[nodiscard]] std::string render_run(const Profile& profile, const Diagnosis& diagnosis,
                                     const Catalog& catalog, const TraceInfo& info,
                                     std::uint64_t bytes, const Style& style);

} // namespace cptrace::terminal
