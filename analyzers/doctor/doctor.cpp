#include <cptrace/analyzers/doctor/detectors.hpp>
#include <cptrace/schema/naming.hpp>

#include <algorithm>

namespace cptrace {
namespace {

struct Detector {
    std::string_view kind;
    doctor::Findings (*detect)(Evidence&);
    PortSet needs;
};

constexpr PortSet search_and_reductions{Port::choice_point, Port::failure, Port::reduce};

constexpr std::array detectors{
    Detector{"unsatisfiable", doctor::unsatisfiable, {}},
    Detector{"slow-convergence", doctor::slow_convergence, {Port::reduce}},
    Detector{"disequality-clique", doctor::disequality_clique, search_and_reductions},
    Detector{"thrashing", doctor::thrashing, search_and_reductions},
    Detector{"value-symmetry", doctor::value_symmetry, search_and_reductions},
    Detector{"idle-wakeups", doctor::idle_wakeups, {Port::awake, Port::reduce}},
    Detector{"unbounded-variable", doctor::unbounded_variable, {Port::new_variable}},
    Detector{"creeping-objective", doctor::creeping_objective, {Port::solution}},
    Detector{"slow-compile", doctor::slow_compile, {}},
    Detector{"missing-search", doctor::missing_search, {Port::choice_point}},
    Detector{"position-symmetry", doctor::position_symmetry, {Port::choice_point}},
    Detector{"stalled", doctor::stalled, {Port::choice_point}},
    Detector{"posted-after-search",
             doctor::posted_after_search,
             {Port::choice_point, Port::awake, Port::reject}},
};

constexpr std::uint64_t detector_allowance = 5'000'000;

} // namespace

void Finding::blame(const Catalog& catalog, FrameId path) {
    if (const std::optional<SourceSpan> span = catalog.user_span(path)) {
        places.emplace(span->file, span->line);
    }
}

Diagnosis diagnose(Evidence& evidence) {
    Diagnosis result;
    for (const Detector& detector : detectors) {
        if (!whole_ports(evidence.header).contains(detector.needs)) {
            result.unchecked.push_back(detector.kind);
            continue;
        }
        evidence.allowance = detector_allowance;
        for (Finding& finding : detector.detect(evidence)) {
            finding.kind = detector.kind;
            result.findings.push_back(std::move(finding));
        }
    }
    // Values look alike to a search that does not yet have the constraint which tells them apart.
    if (std::ranges::count(result.findings, "posted-after-search", &Finding::kind) > 0) {
        std::erase_if(result.findings,
                      [](const Finding& finding) { return finding.kind.ends_with("-symmetry"); });
    }
    std::stable_sort(result.findings.begin(), result.findings.end(),
                     [](const Finding& a, const Finding& b) { return a.share > b.share; });
    return result;
}

std::string doctor::names_of(const Catalog& catalog, const VariableCounts& variables,
                             bool by_array) {
    constexpr std::size_t most = 4;
    const auto is_users = [&](const auto& entry) {
        return catalog.find(entry.first) != nullptr && !catalog.find(entry.first)->introduced;
    };
    const bool any_users = std::any_of(variables.begin(), variables.end(), is_users);
    std::map<std::string, std::uint64_t> counts;
    for (const auto& entry : variables) {
        if (by_array && is_users(entry) && !catalog.find(entry.first)->name.empty()) {
            // An element of an optional array has a part that is named `occurs(x[1])`.
            const std::string_view array = array_name(*catalog.find(entry.first));
            counts[std::string(array.substr(array.rfind('(') + 1))] += entry.second;
        } else if (is_users(entry) || !any_users) {
            counts[catalog.name(entry.first)] += entry.second;
        }
    }
    std::vector<std::pair<std::string, std::uint64_t>> ranked(counts.begin(), counts.end());
    std::stable_sort(ranked.begin(), ranked.end(),
                     [](const auto& a, const auto& b) { return a.second > b.second; });
    if (ranked.size() > most + 1) {
        ranked[most].first = fmt::format("{} more", ranked.size() - most);
        ranked.resize(most + 1);
    }
    std::string text;
    for (std::size_t at = 0; at < ranked.size(); ++at) {
        text += (at == 0 ? "" : at + 1 < ranked.size() ? ", " : " and ") + ranked[at].first;
    }
    return text;
}

std::string doctor::figure(std::uint64_t count) {
    return count < 1000 ? std::to_string(count)
                        : fmt::format("{},{:03}", figure(count / 1000), count % 1000);
}

} // namespace cptrace
