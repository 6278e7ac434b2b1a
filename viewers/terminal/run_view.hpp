// The outcome of a run and all that it cost, as `run` and `profile` print them.
#pragma once

#include <cptrace/analyzers/info/info.hpp>
#include <cptrace/viewers/terminal/profile_view.hpp>

namespace cptrace::terminal {

/// The outcome, the wall time, the compilation if it was slow, and then the profile. `slice` is the
/// line that says what the profile is limited to, or empty.
[[nodiscard]] std::string render_run(const TraceInfo& info, const Profile& profile,
                                     const Catalog& catalog, const ProfileViewOptions& options,
                                     const std::string& slice, const Style& style);

} // namespace cptrace::terminal
