#include <cptrace/viewers/json/audit_json.hpp>

#include <cptrace/viewers/json/parts.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/audit_view.hpp>

namespace cptrace::json {
namespace {

Json audit_findings_of(std::span<const AuditFinding> findings, const Catalog& catalog,
                       std::size_t most) {
    Json list = Json::array();
    for (const AuditFinding& finding : findings.first(std::min(most, findings.size()))) {
        Json variables = Json::array();
        for (const auto& [variable, domain, value] : finding.operands) {
            variables.push_back({{"name", catalog.name(variable)},
                                 {"domain", values_of(catalog, variable, domain.ranges())},
                                 {"value", value ? Json(*value) : Json()}});
        }
        const bool of_value = finding.variable != VariableId::none;
        list.push_back({{"kind", name(finding.kind)},
                        {"event", finding.event},
                        {"first_event", finding.first_event},
                        {"count", finding.count},
                        {"constraint", constraint_of(catalog, finding.constraint)},
                        {"message", terminal::audit_message(finding, catalog)},
                        {"variable", known(of_value, catalog.name(finding.variable))},
                        {"value", known(of_value, finding.value)},
                        {"variables", variables}});
    }
    return list;
}

} // namespace

Json audit_of(const AuditResult& result, const Catalog& catalog, std::size_t most) {
    std::uint64_t unknown = 0;
    for (const auto& [kind, steps] : result.unknown) {
        unknown += steps;
    }
    return {{"violation_count", result.violations.size()},
            {"violations", audit_findings_of(result.violations, catalog, most)},
            {"checked", result.checked},
            {"skipped",
             {{"too_large", result.too_large},
              {"unknown", unknown},
              {"unattributed", result.unattributed}}},
            {"unknown_kinds", result.unknown},
            {"pruning_checks", result.pruning_checks},
            {"missed_pruning", audit_findings_of(result.missed, catalog, most)}};
}

} // namespace cptrace::json
