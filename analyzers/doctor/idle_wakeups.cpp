// A costly line that hardly ever prunes or fails.
#include <cptrace/analyzers/doctor/detectors.hpp>

namespace cptrace::doctor {

Findings idle_wakeups(Evidence& evidence) {
    constexpr std::uint64_t fewest_wakeups = 20'000;
    constexpr double least_share = 0.25;
    constexpr double most_useful = 0.01;
    const Profile profile = evidence.profiler.result(Grouping::line);
    const bool timed = is_timed(profile);
    // Where bounds creep, all the constraints on them wake in vain, and that is not their fault.
    std::uint64_t nudges = 0;
    for (const NudgeCounter::Count& count : evidence.nudges.constraints()) {
        nudges += count.nudges;
    }
    if (2 * nudges > profile.constraints.reductions) {
        return {};
    }
    Findings findings;
    for (const ProfileRow& row : profile.rows) {
        const Cost& cost = row.cost;
        const double share =
            timed ? row.time_share : ratio(cost.wakeups, profile.constraints.wakeups);
        // A line that finds many of the failures earns its time, however seldom that is.
        if (cost.wakeups < fewest_wakeups || share < least_share ||
            ratio(cost.useful_wakeups, cost.wakeups) > most_useful ||
            ratio(cost.failures, evidence.summary.failures) > most_useful) {
            continue;
        }
        findings.push_back(
            {.share = share,
             .share_of = timed ? "time" : "wake-ups",
             .message =
                 fmt::format("This line was woken {} times. It removed a value or failed in "
                             "{} of them.",
                             figure(cost.wakeups),
                             cost.useful_wakeups == 0 ? "none" : figure(cost.useful_wakeups)),
             .advice = "Delete it, if the other constraints imply it. If not, post only the "
                       "instances that can matter, or state it as one global constraint.",
             .figures = {{"wakeups", cost.wakeups},
                         {"useful_wakeups", cost.useful_wakeups},
                         {"failures", cost.failures}}});
        if (row.file != FileId::none) {
            findings.back().places = {{row.file, row.line}};
        }
    }
    return findings;
}

} // namespace cptrace::doctor
