#include <cptrace/viewers/json/json.hpp>

#include <cptrace/viewers/terminal/event_view.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::json {
namespace {

using records::Json;
using records::json_text;

template <class T>
Json known(bool is_known, const T& value) {
    return is_known ? Json(value) : Json();
}

Json objective_of(const Objective& objective) {
    if (const auto* integer = std::get_if<std::int64_t>(&objective)) {
        return *integer;
    }
    const auto* real = std::get_if<double>(&objective);
    return real != nullptr ? Json(*real) : Json();
}

/// A value that reads as a number or a Boolean is given as one.
Json properties_of(const std::vector<Property>& properties) {
    Json result = Json::object();
    for (const Property& property : properties) {
        const bool nested = property.value.find_first_of("[{") != std::string::npos;
        const Json parsed = nested ? Json() : Json::parse(property.value, nullptr, false);
        result[property.name] =
            parsed.is_number() || parsed.is_boolean() ? parsed : Json(property.value);
    }
    return result;
}

Json info_of(const TraceInfo& info) {
    const Summary& summary = info.summary;
    Json ports = Json::object();
    for (const Port port : PortSet::all().members()) {
        if (info.header.ports.contains(port) || summary.ports[number(port)] > 0) {
            ports[std::string(name(port))] = summary.ports[number(port)];
        }
    }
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
            {"stopped_by", known(!summary.stopped_by.empty(), summary.stopped_by)},
            {"events", summary.events()},
            {"ports", ports},
            {"variables", summary.variables},
            {"constraints", summary.constraints},
            {"nodes", summary.nodes},
            {"failures", summary.failures},
            {"solutions", summary.solutions},
            {"solve_seconds", summary.solve_seconds},
            {"statistics", properties_of(summary.statistics)},
            {"notes", summary.notes},
            {"answer", known(summary.solutions > 0 && info.complete, summary.answer)}};
}

Json counts_of(const Profile& profile, const Cost& cost) {
    const bool counted = profile.has_counts;
    return {{"wakeups", known(counted, cost.wakeups)},
            {"useful_wakeups", known(counted, cost.useful_wakeups)},
            {"reductions", known(counted, cost.reductions)},
            {"values_removed", known(counted, cost.values_removed)},
            {"failures", known(counted, cost.failures)}};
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
    if (const SourceFile* file = catalog.find(row.file)) {
        result["file"] = file->name;
        result["line"] = row.line;
    }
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
    result.update(counts_of(profile, row.cost));
    result["seconds_per_wakeup"] =
        profile.has_time && row.cost.wakeups > 0
            ? Json(row.cost.wakeup_seconds / static_cast<double>(row.cost.wakeups))
            : Json();
    return result;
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

} // namespace

std::string render_info(const TraceInfo& info) {
    return json_text(info_of(info));
}

std::string render_check(const CheckResult& result, bool complete) {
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
    return json_text({{"complete", complete},
                      {"profile", name(result.profile)},
                      {"events", result.events},
                      {"violation_count", result.violation_count},
                      {"violations", violations},
                      {"unchecked", unchecked}});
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

std::string render_profile(const Profile& profile, const Catalog& catalog, std::uint64_t limit,
                           const TraceInfo& info) {
    Json result = info_of(info);
    result["by"] = grouping_names.at(number(profile.by));
    result["time"] = known(profile.has_time,
                           Json{{"solver_seconds", profile.solver_seconds()},
                                {"tracing_seconds", profile.tracing_seconds},
                                {"samples", profile.samples},
                                {"constraints_share", profile.share(profile.constraints.seconds)},
                                {"search_share", profile.share(profile.search_seconds)},
                                {"copying_share", profile.share(profile.copying_seconds)},
                                {"completion_share", profile.share(profile.completion_seconds)}});
    result["counts_partial"] = profile.counts_partial;
    result["decisions"] = counts_of(profile, profile.decisions);

    // A large model has a million rows, which take far less memory as text than as objects.
    std::string text = json_text(result);
    text.back() = ',';
    text += "\"rows\":[";
    for (std::size_t i = 0; i < std::min<std::uint64_t>(profile.rows.size(), limit); ++i) {
        text += (i == 0 ? "" : ",") + json_text(row_of(profile, profile.rows[i], catalog));
    }
    return text + "]}";
}

} // namespace cptrace::json
