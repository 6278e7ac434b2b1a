#include <cptrace/viewers/terminal/run_view.hpp>

#include <cptrace/viewers/terminal/info_view.hpp>
#include <cptrace/viewers/terminal/wait_view.hpp>

namespace cptrace::terminal {

std::string render_run(const TraceInfo& info, const Profile& profile, const Catalog& catalog,
                       const ProfileViewOptions& options, const std::string& slice,
                       const Style& style) {
    const std::string outcome = render_outcome(info, style);
    if (!slice.empty()) {
        return outcome + slice + "\n" + render_profile(profile, catalog, options, style);
    }
    const std::string opening = outcome + render_wall_time(info, style) + "\n";
    const bool was_posted = info.summary.ports[number(Port::post)] > 0;
    if (profile.compilation && profile.by == Grouping::line && !was_posted &&
        !info.summary.stopped_by.empty()) {
        return opening + render_compilation(profile, catalog, options.limit, style);
    }
    const std::string compiling = render_slow_compilation(profile, catalog, style);
    const char* const heading = !has_lines(profile.by) || profile.rows.empty() ? ""
                                : profile.has_conflicts()     ? "Conflict analysis by line:\n"
                                : !profile.unreported.empty() ? "The model's size by line:\n"
                                : !compiling.empty()          ? "The solver's time by line:\n"
                                                              : "";
    return opening + compiling + heading + render_profile(profile, catalog, options, style);
}

} // namespace cptrace::terminal
