#include <cptrace/viewers/json/json.hpp>

#include <cptrace/analyzers/profile/line_costs.hpp>
#include <cptrace/schema/source_lines.hpp>
#include <cptrace/viewers/json/nogood_json.hpp>
#include <cptrace/viewers/json/parts.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/event_view.hpp>

namespace cptrace::json {
namespace {

constexpr std::size_t longest_line_text = 200;

Json counts_of(const Profile& profile, const Cost& cost) {
    const bool counted = profile.has_counts;
    return {{"wakeups", known(counted, cost.wakeups)},
            {"useful_wakeups", known(counted, cost.useful_wakeups)},
            {"reductions", known(counted, cost.reductions)},
            {"values_removed", known(counted, cost.values_removed)},
            {"failures", known(counted, cost.failures)},
            {"firings", known(counted, cost.firings)}};
}

Json path_of(const Catalog& catalog, FrameId path) {
    Json frames = Json::array();
    for (const Frame* frame : catalog.stack(path)) {
        const SourceFile* file = catalog.find(frame->span.file);
        frames.push_back({{"file", file != nullptr ? Json(file->name) : Json()},
                          {"line", frame->span.line},
                          {"column", frame->span.column},
                          {"name", frame->name}});
        if (frame->kind == FrameKind::loop_index) {
            frames.back()["value"] = frame->value;
        }
    }
    return frames;
}

Json row_of(const Profile& profile, const ProfileRow& row, const Catalog& catalog) {
    Json result = Json::object();
    add_place(result, catalog, row.file, row.line);
    if (!row.name.empty()) {
        result["name"] = row.name;
    }
    if (const ConstraintDeclaration* constraint = catalog.find(row.constraint)) {
        result["constraint"] = label(row.constraint);
        result["kind"] = constraint->kind;
        result["constraint_name"] = known(!constraint->name.empty(), constraint->name);
        result["indices"] = catalog.loop_indices(constraint->path);
    } else if (profile.by != Grouping::variable) {
        result["constraints"] = row.constraints;
    }
    result["time_share"] = known(profile.has_time, row.time_share);
    result["seconds"] = known(profile.has_time, row.cost.seconds);
    result["copying_share"] = known(profile.has_copying && profile.copying_seconds > 0,
                                    profile.share(row.cost.copying_seconds));
    result["conflict_share"] = known(profile.has_conflicts(), profile.conflict_share(row.cost));
    if (profile.by == Grouping::line) {
        result["variables"] = row.variables;
        result["compile_seconds"] = known(profile.compilation.has_value(), row.compile_seconds);
    }
    result.update(counts_of(profile, row.cost));
    result["seconds_per_wakeup"] =
        profile.has_time && row.cost.wakeups > 0
            ? Json(row.cost.wakeup_seconds / static_cast<double>(row.cost.wakeups))
            : Json();
    return result;
}

} // namespace

std::string render_info(const TraceInfo& info) {
    return json_text(info_of(info));
}

Json check_of(const CheckResult& result) {
    Json violations = Json::array();
    for (const Violation& violation : result.violations) {
        violations.push_back({{"event", violation.event},
                              {"rule", name(violation.rule)},
                              {"message", violation.message}});
    }
    Json unchecked = Json::array();
    for (const UncheckedRule& rule : result.unchecked) {
        Json ports = Json::array();
        for (const Port port : rule.missing.members()) {
            ports.push_back(name(port));
        }
        unchecked.push_back({{"rule", name(rule.rule)}, {"missing_ports", ports}});
    }
    return {{"profile", name(result.profile)},
            {"events", result.events},
            {"violation_count", result.violation_count},
            {"violations", violations},
            {"unchecked", unchecked}};
}

std::string render_event(const Catalog& catalog, const ListedEvent& listed) {
    const Event& event = listed.event;
    Json result{{"event", listed.number}, {"depth", listed.depth}, {"port", name(event.port)}};
    if (node_ports.contains(event.port) || event.port == Port::back_to ||
        event.port == Port::restart) {
        result["node"] = event.subject;
    } else if (event.constraint() != ConstraintId::none) {
        result["constraint"] = label(event.constraint());
    }
    if (event.variable != VariableId::none) {
        result["variable"] = catalog.name(event.variable);
    }
    if (event.port == Port::reduce || event.port == Port::restore) {
        result[event.change() == Change::require_elements ? "required" : "values"] =
            values_of(catalog, event.variable, listed.values);
    } else if (event.port == Port::solution) {
        result["objective"] = objective_of(event.objective());
    } else if (const auto* variable = catalog.find(event.variable);
               variable != nullptr && event.port == Port::new_variable) {
        result["domain"] = values_of(catalog, event.variable, variable->domain.values.ranges());
    } else if (const auto* constraint = catalog.find(event.constraint());
               constraint != nullptr && event.port == Port::new_constraint) {
        result["path"] = path_of(catalog, constraint->path);
    }
    result["text"] = terminal::event_text(catalog, listed);
    return json_text(result);
}

std::string render_row(const records::Row& row) {
    Json list = Json::array();
    for (const records::Cell& cell : row) {
        list.push_back(records::to_json(cell, records::Column::Type::any));
    }
    return json_text(list);
}

void write_profile(ObjectWriter& writer, const Profile& profile, const Catalog& catalog,
                   std::uint64_t limit) {
    Json result;
    result["by"] = all_grouping_names.at(number(profile.by));
    result["time"] = known(profile.has_time,
                           Json{{"solver_seconds", profile.solver_seconds()},
                                {"tracing_seconds", profile.tracing_seconds},
                                {"samples", profile.samples},
                                {"constraints_share", profile.share(profile.constraints.seconds)},
                                {"search_share", profile.share(profile.search_seconds)},
                                {"copying_share", profile.share(profile.copying_seconds)},
                                {"completion_share", profile.share(profile.completion_seconds)}});
    result["measure"] = measure_names.at(number(profile.measure()));
    result["learning"] = learning_of(profile);
    result["counts_partial"] = profile.counts_partial;
    result["decisions"] = counts_of(profile, profile.decisions);

    writer.add(result);
    writer.begin_list("rows");
    for (const ProfileRow* const row : listed_rows(profile, limit)) {
        writer.add_item(row_of(profile, *row, catalog));
    }
}

void write_compilation(ObjectWriter& writer, const Profile& profile, const Catalog& catalog,
                       std::uint64_t limit) {
    const CompileProfile& compilation = profile.compilation.value();
    const SourceLines text(catalog);
    const std::vector<const ProfileRow*> rows = lines_by_compiling(profile);
    writer.begin_list("lines");
    for (const ProfileRow* const row : std::span(rows).first(std::min(rows.size(), limit))) {
        const CompiledLine compiled =
            row->compiled_line ? compilation.lines[*row->compiled_line] : CompiledLine();
        Json item = Json::object();
        add_place(item, catalog, row->file, row->line);
        item.update(
            {{"seconds", row->compile_seconds},
             {"variables", known(compilation.finished, row->variables)},
             {"constraints", known(compilation.finished, row->constraints)},
             {"loop_instances", known(compiled.loop_instances > 0, compiled.loop_instances)},
             {"text", terminal::fitted(text.joined(row->file, row->line,
                                                   std::min(row->last_line, row->line + 10)),
                                       longest_line_text)},
             {"advice", known(!compiled.advice.empty(), compiled.advice)}});
        writer.add_item(item);
    }
}

} // namespace cptrace::json
