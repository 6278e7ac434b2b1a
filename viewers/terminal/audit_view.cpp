#include <cptrace/viewers/terminal/audit_view.hpp>

#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::terminal {
namespace {

constexpr std::size_t most_operands_shown = 12;

std::string tuple_text(const AuditFinding& finding, const Catalog& catalog) {
    std::vector<std::string> parts;
    for (const auto& [variable, domain, value] : finding.operands) {
        parts.push_back(catalog.name(variable) + " = " +
                        catalog.value_text(variable, value.value_or(domain.min())));
    }
    return parts.empty() ? "what is left" : listed(std::move(parts), most_operands_shown);
}

std::string finding_text(const AuditFinding& finding, const Catalog& catalog, std::uint64_t count,
                         const Style& style) {
    const std::string place = place_text(catalog, finding.constraint);
    std::string text =
        fmt::format("event {}: {}{}: {}\n", finding.event, style.bold(name(finding.kind)),
                    place.empty() ? "" : " at " + printable(place),
                    fitted(constraint_words(catalog, finding.constraint), style.width));
    const auto add = [&](const std::string& line) {
        text += "  " + wrapped(line, style.width - 2, 2);
    };
    add(audit_message(finding, catalog));
    std::vector<std::string> domains;
    for (const auto& [variable, domain, value] : finding.operands) {
        domains.push_back(catalog.name(variable) + (domain.is_single() ? " = " : " in ") +
                          domain_text(catalog, variable, {domain}));
    }
    if (finding.kind != AuditKind::non_solution_accepted && !domains.empty()) {
        add("Domains: " + listed(std::move(domains), most_operands_shown) + ".");
    }
    if (count > 1) {
        add(finding.kind == AuditKind::missed_pruning
                ? fmt::format("{} cases were found for {} there.", grouped(count),
                              catalog.find(finding.constraint)->kind)
                : fmt::format("It happens {} times, first at event {}.", grouped(count),
                              finding.first_event));
    }
    return text;
}

/// One example for each kind of constraint on each line.
std::string missed_text(const AuditResult& result, const Catalog& catalog, std::size_t most,
                        const Style& style) {
    std::vector<std::pair<const AuditFinding*, std::uint64_t>> groups;
    std::map<std::pair<std::string, std::string>, std::size_t> positions;
    for (const AuditFinding& finding : result.missed) {
        const auto [position, added] = positions.try_emplace(
            {place_text(catalog, finding.constraint), catalog.find(finding.constraint)->kind},
            groups.size());
        if (added) {
            groups.emplace_back(&finding, 0);
        }
        groups[position->second].second += finding.count;
    }
    std::ranges::sort(groups, {},
                      [](const auto& each) { return std::pair(~each.second, each.first); });
    std::string text = fmt::format("{} against {} consistency, in {}.\n",
                                   groups.empty() ? "No pruning is missed"
                                                  : "Pruning is missed, which is no fault,",
                                   result.consistency == Consistency::bounds ? "bounds" : "domain",
                                   counted(result.pruning_checks, "sampled fixpoint"));
    for (const auto& [finding, count] : std::span(groups).first(std::min(most, groups.size()))) {
        text += finding_text(*finding, catalog, count, style);
    }
    return groups.size() > most
               ? text + fmt::format("… and {} more; --limit shows them\n", groups.size() - most)
               : text;
}

std::string coverage_text(const AuditResult& result, const Style& style) {
    std::uint64_t unknown = 0;
    std::vector<std::string> kinds;
    for (const auto& [kind, steps] : result.unknown) {
        unknown += steps;
        kinds.push_back(kind.empty() ? "no kind" : kind);
    }
    std::string text =
        wrapped(fmt::format("Skipped: {} as too large (--effort allows more), and {} of unknown "
                            "constraints{}.",
                            counted(result.too_large, "step"), grouped(unknown),
                            kinds.empty() ? "" : " (" + listed(kinds, most_operands_shown) + ")"),
                style.width, 0);
    if (result.unattributed > 0) {
        text +=
            fmt::format("Not judged: {}, where the solver may have seen a table or a sum fail.\n",
                        counted(result.unattributed, "rejection"));
    }
    if (result.level_dropped_at) {
        text += fmt::format("From event {} the trace has no propagation events to audit.\n",
                            *result.level_dropped_at);
    }
    return text;
}

} // namespace

std::string audit_message(const AuditFinding& finding, const Catalog& catalog) {
    const std::string tuple = tuple_text(finding, catalog);
    switch (finding.kind) {
    case AuditKind::supported_value_removed:
        return fmt::format("It removes {} from {}, but {} is a solution.",
                           catalog.value_text(finding.variable, finding.value),
                           catalog.name(finding.variable), tuple);
    case AuditKind::non_solution_accepted:
        return fmt::format("It accepts {}, which is no solution.", tuple);
    case AuditKind::false_entailment:
        return fmt::format("It claims to be entailed, but {} is no solution.", tuple);
    case AuditKind::false_rejection:
        return fmt::format("It fails, but {} is a solution.", tuple);
    default:
        return fmt::format("{} keeps {}, which has no support.", catalog.name(finding.variable),
                           catalog.value_text(finding.variable, finding.value));
    }
}

std::string render_audit(const AuditResult& result, const Catalog& catalog, std::size_t most,
                         const Style& style) {
    const std::size_t count = result.violations.size();
    std::string text;
    for (const AuditFinding& finding : std::span(result.violations).first(std::min(most, count))) {
        text += finding_text(finding, catalog, finding.count, style);
    }
    if (count > most) {
        text += fmt::format("… and {} more; --limit shows them\n", grouped(count - most));
    }
    text += fmt::format("{} in {}.\n",
                        style.bold(count == 0 ? "No violations" : counted(count, "violation")),
                        counted(result.checked, "checked step"));
    text += coverage_text(result, style);
    return result.pruning_checks > 0 ? text + "\n" + missed_text(result, catalog, most, style)
                                     : text;
}

} // namespace cptrace::terminal
