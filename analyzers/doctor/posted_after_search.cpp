// A line of a program that posts its constraints again at each leaf, where they can only test.
#include <cptrace/analyzers/doctor/detectors.hpp>

#include <algorithm>

namespace cptrace::doctor {
namespace {

/// The nearest line before this one in the same clause that calls `label` or `labeling`, or 0.
std::uint32_t labeling_before(const SourceFile& file, std::uint32_t line) {
    const std::string_view text = file.text;
    std::uint32_t found = 0;
    std::size_t start = 0;
    for (std::uint32_t at = 1; at < line && start < text.size(); ++at) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        std::string_view own = text.substr(start, end - start);
        own = own.substr(0, own.find('%'));
        own = own.substr(0, own.find_last_not_of(" \t") + 1);
        const bool labels = own.find("label(") != std::string_view::npos ||
                            own.find("labeling(") != std::string_view::npos;
        found = own.ends_with('.') ? 0 : labels ? at : found;
        start = end + 1;
    }
    return found;
}

} // namespace

Findings posted_after_search(Evidence& evidence) {
    constexpr std::uint64_t fewest_failures = 20;
    const Catalog& catalog = evidence.catalog;
    if (std::ranges::any_of(catalog.constraints, &ConstraintDeclaration::is_rule)) {
        return {};
    }
    // A constraint that fails and was never woken has failed as it was posted.
    std::map<std::pair<FileId, std::uint32_t>, std::uint64_t> failures;
    const std::vector<Cost> costs = evidence.profiler.constraint_costs();
    for (std::size_t id = 0; id < std::min(costs.size(), catalog.constraints.size()); ++id) {
        if (costs[id].failures == 1 && costs[id].wakeups == 0) {
            if (const auto span = catalog.user_span(catalog.constraints[id].path)) {
                ++failures[{span->file, span->line}];
            }
        }
    }
    Findings findings;
    for (const auto& [place, count] : failures) {
        const double share = ratio(count, evidence.summary.failures);
        if (count < fewest_failures || share < 0.25) {
            continue;
        }
        const std::uint32_t labeling = labeling_before(*catalog.find(place.first), place.second);
        findings.push_back(
            {.share = share,
             .share_of = "failures",
             .message = fmt::format(
                 "This line is posted only after {}, again for each of its results, and failed at "
                 "once {} times. So it tests, and never prunes.",
                 labeling > 0 ? fmt::format("the labeling of line {}", labeling) : "the search",
                 figure(count)),
             .advice = "Post all the constraints first, and call label/1 or labeling/2 last.",
             .figures = {{"failures", count}},
             .places = {place}});
    }
    return findings;
}

} // namespace cptrace::doctor
