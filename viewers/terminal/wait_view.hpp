// Where a run's time went apart from propagation: the wall time, compiling and copying.
#pragma once

#include <cptrace/analyzers/info/info.hpp>
#include <cptrace/analyzers/profile/profile.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// Such as `4.2 s: 4.1 s compiling, 3 ms posting, …`. Empty if the trace does not tell.
[[nodiscard]] std::string wall_time_text(const TraceInfo& info, const Style& style);
/// The same as a sentence on a line of its own.
[[nodiscard]] std::string render_wall_time(const TraceInfo& info, const Style& style);

/// The profile must be by line, and have a compilation.
[[nodiscard]] std::string render_compilation(const Profile& profile, const Catalog& catalog,
                                             std::uint64_t most_lines, const Style& style);
/// Its top lines and a blank one, if compiling was a large part of the wait. Otherwise empty.
[[nodiscard]] std::string render_slow_compilation(const Profile& profile, const Catalog& catalog,
                                                  const Style& style);
/// The same for copying.
[[nodiscard]] std::string render_slow_copying(const Profile& profile, const Catalog& catalog,
                                              const Style& style);

} // namespace cptrace::terminal
