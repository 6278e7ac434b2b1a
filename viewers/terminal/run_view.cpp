#include <cptrace/viewers/terminal/run_view.hpp>

#include <cptrace/viewers/terminal/doctor_view.hpp>
#include <cptrace/viewers/terminal/info_view.hpp>
#include <cptrace/viewers/terminal/profile_view.hpp>

#include <fmt/format.h>

namespace cptrace::terminal {

std::string render_run(const Profile& profile, const Diagnosis& diagnosis, const Catalog& catalog,
                       const TraceInfo& info, std::uint64_t bytes, const Style& style) {
    constexpr std::uint64_t lines_shown = 8;
    constexpr std::size_t findings_shown = 3;
    return fmt::format("\n{}\n{}{}\nThe trace is {} ({}, {}). `cptrace view` explores it.\n",
                       render_outcome(info, style),
                       render_profile(profile, catalog, {lines_shown}, style),
                       render_findings(diagnosis, catalog, findings_shown, style),
                       style.bold(printable(info.trace)),
                       counted(info.summary.events(), "event", brief), size_text(bytes));
}

} // namespace cptrace::terminal
