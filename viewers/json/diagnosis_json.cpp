#include <cptrace/viewers/json/diagnosis_json.hpp>

#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/json/parts.hpp>
#include <cptrace/viewers/json/results.hpp>

#include <set>

namespace cptrace::json {
namespace {

Json piece_of(const ModelPiece& piece) {
    return {{"file", piece.file},
            {"line", piece.line},
            {"name", known(!piece.name.empty(), piece.name)},
            {"text", piece.text}};
}

Json member_of(const Conflict::Member& member) {
    Json result = piece_of(member.item);
    result["instance_count"] = known(member.instance_count > 0, member.instance_count);
    Json& instances = result["instances"] = Json::array();
    for (const ModelPiece& each : member.instances) {
        instances.push_back({{"indices", each.name}, {"line", each.line}, {"text", each.text}});
    }
    return result;
}

Json tradeoff_of(const Conflict::Tradeoff& tradeoff) {
    std::set<std::uint32_t> lines;
    Json removed = Json::array();
    for (const ModelPiece& item : tradeoff.removed) {
        lines.insert(item.line);
        removed.push_back(piece_of(item));
    }
    return {{"lines", lines},
            {"constraints", removed},
            {"solution", known(!tradeoff.solution.empty(), tradeoff.solution)}};
}

Json finding_of(const Finding& finding, const Catalog& catalog) {
    std::set<std::uint32_t> lines;
    Json places = Json::array();
    for (const auto& [file, line] : finding.places) {
        lines.insert(line);
        add_place(places.emplace_back(Json::object()), catalog, file, line);
    }
    Json nodes = Json::array();
    for (const NodeId id : finding.nodes) {
        nodes.push_back(number(id));
    }
    return {{"kind", finding.kind},     {"lines", lines},         {"message", finding.message},
            {"advice", finding.advice}, {"share", finding.share}, {"share_of", finding.share_of},
            {"places", places},         {"nodes", nodes},         {"figures", finding.figures}};
}

Json findings_of(const Diagnosis& diagnosis, const Catalog& catalog) {
    Json findings = Json::array();
    for (const Finding& finding : diagnosis.findings) {
        findings.push_back(finding_of(finding, catalog));
    }
    return findings;
}

} // namespace

std::string render_conflict(const Conflict& conflict) {
    constexpr std::array statuses{"unknown", "satisfiable", "unsatisfiable"};
    const ModelSolver::Confirmation& confirmation = conflict.confirmation;
    std::set<std::uint32_t> lines;
    Json members = Json::array();
    for (const Conflict::Member& member : conflict.members) {
        lines.insert(member.item.line);
        members.push_back(member_of(member));
    }
    Json domains = Json::array();
    for (const auto& [declaration, widened] : conflict.domains) {
        domains.push_back(piece_of(declaration));
        domains.back()["widening_helps"] =
            known(widened != Verdict::unknown, widened == Verdict::satisfiable);
    }
    Json tradeoffs = Json::array();
    for (const Conflict::Tradeoff& tradeoff : conflict.tradeoffs) {
        tradeoffs.push_back(tradeoff_of(tradeoff));
    }
    const std::string stopped_by = conflict.stopped_by();
    Json result{{"status", statuses.at(number(conflict.verdict))},
                {"lines", lines},
                {"minimal", conflict.minimal},
                {"constraints", members},
                {"instances_minimal", conflict.instances_minimal},
                {"domains", domains},
                {"tradeoffs", tradeoffs},
                {"tradeoffs_smallest", conflict.tradeoffs_smallest},
                {"tradeoffs_complete", conflict.tradeoffs_complete},
                {"out_of_time", conflict.out_of_time},
                {"checked", name(confirmation.checked)},
                {"note", known(!confirmation.note.empty(), confirmation.note)},
                {"solution", known(!confirmation.solution.empty(), confirmation.solution)},
                {"solves", conflict.solves}};
    result.update(standing_of({stopped_by.empty(), stopped_by}));
    return json_text(result);
}

Json diagnosis_of(const Diagnosis& diagnosis, const Catalog& catalog) {
    Json failed = Json::array();
    for (const auto& [tool, error] : diagnosis.failed) {
        failed.push_back({{"tool", tool}, {"error", error}});
    }
    return {{"findings", findings_of(diagnosis, catalog)},
            {"unchecked", diagnosis.unchecked},
            {"failed", failed}};
}

} // namespace cptrace::json
