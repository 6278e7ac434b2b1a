#include <cptrace/tracer/records/objects.hpp>

#include <cptrace/tracer/records/event_record.hpp>
#include <cptrace/tracer/records/words.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::records {
namespace {

template <class Id>
Json id_json(Id id) {
    return id == Id::none ? Json() : Json(number(id));
}

template <class Id>
Id read_id(const Fields& fields, std::string_view key) {
    return fields.find(key) == nullptr ? Id::none : static_cast<Id>(fields.count(key, UINT32_MAX));
}

Json properties_json(const std::vector<Property>& properties) {
    Json object = Json::object();
    for (const Property& property : properties) {
        object[property.name] = property.value;
    }
    return object;
}

std::vector<Property> read_properties(const Fields& fields, std::string_view key) {
    std::vector<Property> properties;
    if (const Json* object = fields.find(key)) {
        (void)Fields(*object, key);
        for (const auto& [name, value] : object->items()) {
            properties.push_back(
                {name, value.is_string() ? to_text(value, key) : json_text(value)});
        }
    }
    return properties;
}

Json ranges_json(const RangeSet& set, bool real) {
    return Json::parse(ranges_text(set.ranges(), real));
}

Json entry_json(const SourceFile& file) {
    return {{"name", file.name}, {"library", file.library}, {"text", file.text}};
}

Json entry_json(const Frame& frame) {
    return {{"parent", id_json(frame.parent)},
            {"file_id", id_json(frame.span.file)},
            {"line", frame.span.line},
            {"start_column", frame.span.column},
            {"end_line", frame.span.end_line},
            {"end_column", frame.span.end_column},
            {"kind", words::frame_kinds.at(number(frame.kind))},
            {"name", frame.name},
            {"value", frame.value}};
}

Json entry_json(const Enumeration& enumeration) {
    return {{"name", enumeration.name}, {"members", enumeration.members}};
}

Json entry_json(const VariableDeclaration& variable) {
    const bool real = variable.type == VariableType::real;
    const RangeSet& required = variable.domain.required;
    return {{"name", variable.name},
            {"type", words::types.at(number(variable.type))},
            {"domain", ranges_json(variable.domain.values, real)},
            {"required", required.empty() ? Json() : ranges_json(required, real)},
            {"introduced", variable.introduced},
            {"frame_id", id_json(variable.path)},
            {"enumeration_id", id_json(variable.enumeration)},
            {"aliases", variable.aliases.empty() ? Json() : Json(variable.aliases)},
            {"solver_name", variable.solver_name}};
}

Json entry_json(const ConstraintDeclaration& constraint) {
    return {{"kind", constraint.kind},
            {"text", constraint.text},
            {"name", constraint.name},
            {"scope", constraint.scope},
            {"origin", words::origins.at(number(constraint.origin))},
            {"frame_id", id_json(constraint.path)}};
}

Json without_empty_members(Json object) {
    for (auto member = object.begin(); member != object.end();) {
        member = member->is_null() || *member == "" ? object.erase(member) : std::next(member);
    }
    return object;
}

Frame read_frame(const Fields& fields) {
    const auto place = [&](std::string_view key) {
        return static_cast<std::uint32_t>(fields.count(key, UINT32_MAX));
    };
    return {read_id<FrameId>(fields, "parent"),
            {read_id<FileId>(fields, "file_id"), place("line"), place("start_column"),
             place("end_line"), place("end_column")},
            fields.choice<FrameKind>("kind", words::frame_kinds),
            fields.text("name"),
            fields.text("value")};
}

VariableDeclaration read_variable(const Fields& fields) {
    const auto type = fields.choice<VariableType>("type", words::types);
    const bool real = type == VariableType::real;
    const Json* values = fields.find("domain");
    const Range widest = type == VariableType::boolean ? Range{0, 1}
                         : real ? Range{encode_real(-HUGE_VAL), encode_real(HUGE_VAL)}
                                : Range{INT64_MIN, INT64_MAX};
    return {fields.text("name"),
            type,
            {values != nullptr ? to_ranges(*values, real, "domain") : RangeSet{widest},
             to_ranges(fields.list("required"), real, "required")},
            fields.flag("introduced"),
            read_id<FrameId>(fields, "frame_id"),
            read_id<EnumerationId>(fields, "enumeration_id"),
            fields.texts("aliases"),
            fields.text("solver_name")};
}

ConstraintDeclaration read_constraint(const Fields& fields) {
    std::vector<VariableId> scope;
    for (const Json& variable : fields.list("scope")) {
        scope.push_back(static_cast<VariableId>(to_integer(variable, "scope")));
    }
    return {fields.text("kind"),
            fields.text("text"),
            fields.text("name"),
            std::move(scope),
            fields.choice<Origin>("origin", words::origins),
            read_id<FrameId>(fields, "frame_id")};
}

template <class Visit>
auto with_list(const Catalog& catalog, List list, const Visit& visit) {
    switch (list) {
    case List::files:
        return visit(catalog.files);
    case List::frames:
        return visit(catalog.frames);
    case List::enumerations:
        return visit(catalog.enumerations);
    case List::variables:
        return visit(catalog.variables);
    default:
        return visit(catalog.constraints);
    }
}

} // namespace

std::size_t size_of(const Catalog& catalog, List list) {
    return with_list(catalog, list, [](const auto& entries) { return entries.size(); });
}

bool is_real(const Catalog& catalog, VariableId id) {
    const VariableDeclaration* variable = catalog.find(id);
    return variable != nullptr && variable->type == VariableType::real;
}

Json to_json(const Catalog& catalog, List list, std::size_t position) {
    return without_empty_members(with_list(
        catalog, list, [&](const auto& entries) { return entry_json(entries[position]); }));
}

void read_entry(const Fields& fields, List list, Catalog& catalog) {
    switch (list) {
    case List::files:
        return catalog.files.push_back(
            {fields.text("name"), fields.text("text"), fields.flag("library")});
    case List::frames:
        return catalog.frames.push_back(read_frame(fields));
    case List::enumerations:
        return catalog.enumerations.push_back({fields.text("name"), fields.texts("members")});
    case List::variables:
        return catalog.variables.push_back(read_variable(fields));
    case List::constraints:
        return catalog.constraints.push_back(read_constraint(fields));
    }
}

Json to_json(const Header& header) {
    Json ports = Json::array();
    for (const Port port : header.ports.members()) {
        ports.push_back(name(port));
    }
    return without_empty_members({{"model", header.model},
                                  {"solver", header.solver},
                                  {"solver_version", header.solver_version},
                                  {"profile", header.profile},
                                  {"level", name(header.level)},
                                  {"goal", name(header.goal)},
                                  {"ports", ports},
                                  {"depth_first", header.depth_first},
                                  {"sampled", header.sampled},
                                  {"options", properties_json(header.options)},
                                  {"producer", header.producer}});
}

Header read_header(const Fields& fields) {
    PortSet ports;
    for (const std::string& word : fields.texts("ports")) {
        ports.insert(to_port(word));
    }
    return {fields.text("solver"),
            fields.text("solver_version"),
            fields.text("profile"),
            fields.find("level") == nullptr ? Level::full
                                            : fields.choice<Level>("level", words::levels),
            ports,
            fields.flag("depth_first"),
            fields.flag("sampled"),
            fields.choice<Goal>("goal", words::goals),
            fields.text("model"),
            read_properties(fields, "options"),
            fields.text("flatzinc"),
            fields.text("producer")};
}

Json to_json(const Summary& summary) {
    Json ports = Json::object();
    for (const Port port : PortSet::all().members()) {
        if (summary.ports.at(number(port)) > 0) {
            ports[std::string(name(port))] = summary.ports.at(number(port));
        }
    }
    const auto* integer = std::get_if<std::int64_t>(&summary.objective);
    const auto* real = std::get_if<double>(&summary.objective);
    return without_empty_members({{"status", name(summary.status)},
                                  {"objective", integer != nullptr ? Json(*integer)
                                                : real != nullptr  ? real_json(*real)
                                                                   : Json()},
                                  {"solve_seconds", real_json(summary.solve_seconds)},
                                  {"stopped_by", summary.stopped_by},
                                  {"events", summary.events()},
                                  {"variables", summary.variables},
                                  {"constraints", summary.constraints},
                                  {"nodes", summary.nodes},
                                  {"failures", summary.failures},
                                  {"solutions", summary.solutions},
                                  {"ports", ports},
                                  {"statistics", properties_json(summary.statistics)},
                                  {"notes", summary.notes},
                                  {"answer", summary.answer}});
}

Summary read_summary(const Fields& fields) {
    const Json* seconds = fields.find("solve_seconds");
    Summary summary{fields.choice<Status>("status", words::statuses),
                    to_objective(fields.find("objective")),
                    seconds != nullptr ? decode_real(to_value(*seconds, true, "solve_seconds")) : 0,
                    fields.text("stopped_by"),
                    fields.text("answer"),
                    fields.texts("notes"),
                    read_properties(fields, "statistics"),
                    {},
                    fields.count("variables"),
                    fields.count("constraints"),
                    fields.count("nodes"),
                    fields.count("failures"),
                    fields.count("solutions")};
    if (const Json* counts = fields.find("ports")) {
        for (const Port port : PortSet::all().members()) {
            summary.ports.at(number(port)) = Fields(*counts, "ports").count(name(port));
        }
    }
    return summary;
}

} // namespace cptrace::records
