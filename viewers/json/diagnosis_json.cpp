#include <cptrace/viewers/json/diagnosis_json.hpp>

#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/json/parts.hpp>
#include <cptrace/viewers/json/results.hpp>

#include <set>

namespace cptrace::json {
namespace {

Json member_of(const Conflict::Member& member) {
    Json result = piece_of(member.item);
    result["instance_count"] = known(member.instance_count > 0, member.instance_count);
    Json& instances = result["instances"] = Json::array();
    for (const ModelPiece& each : member.instances) {
        instances.push_back({{"indices", each.name}, {"line", each.line}, {"text", each.text}});
    }
    Json& inner = result["inner_instances"] = Json::array();
    for (const ModelPiece& each : member.inner) {
        inner.push_back({{"indices", each.name},
                         {"file", each.file},
                         {"line", each.line},
                         {"text", each.text}});
    }
    return result;
}

Json lines_and_constraints(const std::vector<ModelPiece>& items) {
    std::set<std::uint32_t> lines;
    Json constraints = Json::array();
    for (const ModelPiece& item : items) {
        lines.insert(item.line);
        constraints.push_back(piece_of(item));
    }
    return {{"lines", lines}, {"constraints", constraints}};
}

Json conflicts_of(const Conflict& conflict) {
    Json all = Json::array();
    std::vector<ModelPiece> first;
    first.reserve(conflict.members.size());
    for (const Conflict::Member& member : conflict.members) {
        first.push_back(member.item);
    }
    if (conflict.verdict == Verdict::unsatisfiable) {
        all.push_back(lines_and_constraints(first));
    }
    for (const std::vector<ModelPiece>& other : conflict.others) {
        all.push_back(lines_and_constraints(other));
    }
    return all;
}

Json causes_of(const Conflict& conflict) {
    Json causes = Json::array();
    for (const auto& [kind, place, message] : conflict.causes) {
        causes.push_back(
            {{"kind", kind}, {"file", place.file}, {"line", place.line}, {"message", message}});
    }
    return causes;
}

Json tradeoff_of(const Conflict::Tradeoff& tradeoff) {
    Json result = lines_and_constraints(tradeoff.removed);
    result["solution"] = known(!tradeoff.solution.empty(), tradeoff.solution);
    return result;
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

Json piece_of(const ModelPiece& piece) {
    return {{"file", piece.file},
            {"line", piece.line},
            {"name", known(!piece.name.empty(), piece.name)},
            {"text", piece.text}};
}

std::string render_conflict(const Conflict& conflict) {
    return json_text(conflict_of(conflict));
}

Json conflict_of(const Conflict& conflict) {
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
    const std::string& solution =
        conflict.solution.empty() ? confirmation.solution : conflict.solution;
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
                {"solution", known(!solution.empty(), solution)},
                {"causes", causes_of(conflict)},
                {"conflicts", conflicts_of(conflict)},
                {"conflicts_complete", conflict.others_complete},
                {"assumptions", conflict.assumptions},
                {"needs_no_assumption", conflict.needs_no_assumption},
                {"solves", conflict.solves}};
    result.update(standing_of({stopped_by.empty(), stopped_by}));
    return result;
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
