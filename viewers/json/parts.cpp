#include <cptrace/viewers/json/parts.hpp>

#include <cptrace/analyzers/info/wall_time.hpp>
#include <cptrace/schema/file_names.hpp>
#include <cptrace/schema/naming.hpp>
#include <cptrace/schema/outside_solver.hpp>
#include <cptrace/viewers/json/results.hpp>

namespace cptrace::json {
namespace {

/// A value that reads as a number or a Boolean is given as one.
Json properties_of(const std::vector<Property>& properties) {
    Json result = Json::object();
    for (const Property& property : properties) {
        if (CompileProfile::owns(property) || property.name == solution_statistic ||
            property.name == constants_statistic) {
            continue;
        }
        const bool nested = property.value.find_first_of("[{") != std::string::npos;
        const Json parsed = nested ? Json() : Json::parse(property.value, nullptr, false);
        result[property.name] =
            parsed.is_number() || parsed.is_boolean() ? parsed : Json(property.value);
    }
    return result;
}

Json stored_solution_of(const Summary& summary) {
    const auto found = std::ranges::find(summary.statistics, solution_statistic, &Property::name);
    return found == summary.statistics.end() ? Json() : object_or_null(found->value);
}

Json wall_of(const std::optional<WallTime>& time) {
    if (!time) {
        return {};
    }
    return {{"seconds", time->whole},
            {"loading_seconds", time->loading},
            {"posting_seconds", time->posting},
            {"search_seconds", time->searching},
            {"checking_seconds", time->checking}};
}

Json range_of(NumberRange range) {
    return range.first == 0 && range.last == UINT64_MAX
               ? Json()
               : Json::array({range.first, known(range.last != UINT64_MAX, range.last)});
}

} // namespace

Json objective_of(const Objective& objective) {
    if (const auto* integer = std::get_if<std::int64_t>(&objective)) {
        return *integer;
    }
    const auto* real = std::get_if<double>(&objective);
    return real != nullptr ? Json(*real) : Json();
}

Json whole_compilation_of(const std::optional<CompileProfile>& compilation) {
    if (!compilation) {
        return {};
    }
    return {{"minizinc_seconds", compilation->minizinc_seconds},
            {"cached", compilation->cached},
            {"finished", compilation->finished}};
}

Json info_of(const TraceInfo& info) {
    const Summary& summary = info.summary;
    Json ports = Json::object();
    for (const Port port : PortSet::all().members()) {
        if (info.header.ports.contains(port) || summary.ports[number(port)] > 0) {
            ports[std::string(name(port))] = summary.ports[number(port)];
        }
    }
    const bool has_answer = summary.checked() == Checked::refuted
                                ? summary.status == Status::satisfiable
                                : summary.solutions > 0;
    const std::optional<CompileProfile> compilation = CompileProfile::of(info.header);
    const std::string lack = unreported(info.header);
    const bool is_declared = !info.is_partly_compiled();
    return {{"trace", info.trace},
            {"complete", info.complete},
            {"model", info.header.model},
            {"solver", info.header.solver},
            {"solver_version", info.header.solver_version},
            {"profile", info.header.profile},
            {"level", name(info.header.level)},
            {"goal", name(info.header.goal)},
            {"options", properties_of(info.header.options)},
            {"status", name(summary.status)},
            {"objective", objective_of(summary.objective)},
            {"bound", objective_of(info.bound())},
            {"gap", known(info.gap())},
            {"checked", name(summary.checked())},
            {"stopped_by", standing_of(Standing::of(info))["stopped_by"]},
            {"events", summary.events()},
            {"ports", ports},
            {"variables", known(is_declared, summary.variables)},
            {"constraints", known(is_declared, summary.constraints)},
            {"nodes", known(info.nodes())},
            {"failures", known(info.failures())},
            {"solutions", summary.solutions},
            {"solve_seconds", known(info.solve_seconds())},
            {"compile_seconds", compilation ? Json(compilation->seconds) : Json()},
            {"compilation", whole_compilation_of(compilation)},
            {"wall", wall_of(WallTime::of(summary))},
            {"statistics", properties_of(summary.statistics)},
            {"unreported", known(!lack.empty(), lack)},
            {"notes", summary.notes},
            {"answer", known(has_answer && info.complete, summary.answer)},
            {"solution", stored_solution_of(summary)}};
}

Json values_of(const Catalog& catalog, VariableId id, Ranges ranges) {
    const VariableDeclaration* variable = catalog.find(id);
    const bool real = variable != nullptr && variable->type == VariableType::real;
    Json result = Json::array();
    for (const Range& range : ranges) {
        result.push_back(real ? Json::array({decode_real(range.low), decode_real(range.high)})
                              : Json::array({range.low, range.high}));
    }
    return result;
}

Json object_or_null(const std::string& text) {
    constexpr int deepest = 64;
    const auto shallow = [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
        return depth < deepest;
    };
    const Json parsed = Json::parse(text, shallow, false);
    return parsed.is_object() ? parsed : Json();
}

Json node_of(NodeId id) {
    return known(id != NodeId::none, number(id));
}

Json slice_of(const Slice& slice) {
    return known(!slice.is_whole(), Json{{"node", node_of(slice.subtree)},
                                         {"depth", range_of(slice.depths)},
                                         {"solutions", range_of(slice.solutions)},
                                         {"events", range_of(slice.events)}});
}

void add_place(Json& object, const Catalog& catalog, FileId file, std::uint32_t line) {
    if (const SourceFile* found = catalog.find(file)) {
        object["file"] = found->name;
        object["line"] = line;
        if (file != FileId{0}) {
            object["file_label"] = file_label(catalog, file);
        }
    }
}

Json constraint_of(const Catalog& catalog, ConstraintId id) {
    Json result{{"constraint", label(id)}};
    if (const ConstraintDeclaration* constraint = catalog.find(id)) {
        result["text"] = constraint->text;
        if (const std::optional<SourceSpan> span = catalog.user_span(constraint->path)) {
            add_place(result, catalog, span->file, span->line);
        }
    }
    return result;
}

Json decision_of(const Catalog& catalog, const PathDecision& step) {
    constexpr std::array reasons{"annotated", "default-search", "bound", "neighbourhood"};
    Json result{{"constraint", label(step.id)},
                {"text", describe(catalog, step)},
                {"node", node_of(step.node)},
                {"event", step.event}};
    if (const Decision& decision = step.decision; decision.variable != VariableId::none) {
        const std::array value{Range{decision.value, decision.value}};
        result["variable"] = catalog.name(decision.variable);
        result["relation"] = relation_symbols.at(number(decision.relation));
        result["value"] = values_of(catalog, decision.variable, value)[0][0];
        result["reason"] = reasons.at(number(decision.reason));
    }
    return result;
}

std::string open_list(const Json& object, std::string_view key) {
    std::string text = json_text(object);
    text.back() = ',';
    return text.append("\"").append(key).append("\":[");
}

} // namespace cptrace::json
