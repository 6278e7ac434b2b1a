#include <cptrace/tracer/records/tables.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

namespace cptrace::records {
namespace {

using enum Column::Type;

Row row_of(const Table& table, std::size_t key, const Json& object) {
    const Fields fields(object, table.name);
    Row row{static_cast<std::int64_t>(key)};
    for (const Column& column : std::span(table.columns).subspan(1)) {
        Cell& cell = row.emplace_back();
        if (const Json* value = fields.find(column.name); value == nullptr) {
            continue;
        } else if (column.type == json) {
            cell = json_text(*value);
        } else if (value->is_string()) {
            cell = value->get<std::string>();
        } else if (value->is_number_float()) {
            cell = value->get<double>();
        } else {
            cell =
                value->is_boolean() ? std::int64_t{value->get<bool>()} : value->get<std::int64_t>();
        }
    }
    return row;
}

void add_place(Json& object, const Catalog& catalog, FrameId path) {
    if (const auto span = catalog.user_span(path)) {
        object["file"] = catalog.find(span->file)->name;
        object["line"] = span->line;
    }
    if (std::string indices = catalog.loop_indices(path); !indices.empty()) {
        object["indices"] = std::move(indices);
    }
}

} // namespace

const std::vector<Table>& all_tables() {
    // clang-format off
    static const std::vector<Table> tables{
        {TableId::files, "files", {{"id"}, {"name", text}, {"library"}, {"text", text}}},
        {TableId::frames, "frames",
         {{"id"}, {"parent"}, {"file_id"}, {"line"}, {"start_column"}, {"end_line"}, {"end_column"},
          {"kind", text}, {"name", text}, {"value", text}}},
        {TableId::enumerations, "enumerations", {{"id"}, {"name", text}, {"members", json}}},
        {TableId::variables, "variables",
         {{"id"}, {"name", text}, {"type", text}, {"domain", json}, {"required", json},
          {"introduced"}, {"file", text}, {"line"}, {"frame_id"}, {"enumeration_id"},
          {"aliases", json}, {"solver_name", text}}},
        {TableId::constraints, "constraints",
         {{"id"}, {"kind", text}, {"text", text}, {"name", text}, {"file", text}, {"line"},
          {"indices", text}, {"scope", json}, {"origin", text}, {"frame_id"}}},
        {TableId::header, "header",
         {{"id"}, {"model", text}, {"solver", text}, {"solver_version", text}, {"profile", text},
          {"level", text}, {"goal", text}, {"ports", json}, {"depth_first"}, {"sampled"},
          {"options", json}, {"producer", text}, {"flatzinc", text}}},
        {TableId::summary, "summary",
         {{"id"}, {"status", text}, {"objective", any}, {"solve_seconds", any},
          {"stopped_by", text}, {"events"}, {"variables"}, {"constraints"}, {"nodes"},
          {"failures"}, {"solutions"}, {"ports", json}, {"statistics", json}, {"notes", json},
          {"answer", text}}},
        {TableId::events, "events",
         {{"event"}, {"depth"}, {"port", text}, {"node"}, {"constraint_id"}, {"decision_id"},
          {"variable_id"}, {"ranges", json}, {"size"}, {"solver_events", text}, {"kind", text},
          {"relation", text}, {"value", any}, {"text", text}, {"explanation", json}, {"worker"}}},
        {TableId::nodes, "nodes",
         {{"node"}, {"parent"}, {"depth"}, {"kind", text}, {"first_event"}, {"event"},
          {"children"}, {"objective", any}, {"label", text}}},
        {TableId::samples, "samples",
         {{"id"}, {"event"}, {"activity", text}, {"constraint_id"}, {"decision_id"},
          {"microseconds"}}}};
    // clang-format on
    return tables;
}

std::string_view view_definitions() {
    return R"(CREATE VIEW reductions AS
  SELECT e.event, e.depth, v.name AS variable, e.ranges, e.size, e.kind, c.file, c.line,
         c.text AS constraint_text, e.variable_id, e.constraint_id, e.decision_id
  FROM events e LEFT JOIN variables v ON v.id = e.variable_id
                LEFT JOIN constraints c ON c.id = e.constraint_id
  WHERE e.port = 'reduce';
CREATE VIEW decisions AS
  SELECT e.decision_id AS id, e.event, e.depth, v.name AS variable, e.relation, e.value,
         e.kind AS reason, e.variable_id
  FROM events e LEFT JOIN variables v ON v.id = e.variable_id
  WHERE e.port = 'new-constraint' AND e.decision_id IS NOT NULL;
CREATE VIEW scopes AS
  SELECT c.id AS constraint_id, s.value AS variable_id FROM constraints c, json_each(c.scope) s;
)";
}

const Table* table_named(std::string_view name) {
    const auto& tables = all_tables();
    const auto found = std::find_if(tables.begin(), tables.end(),
                                    [name](const Table& table) { return table.name == name; });
    return found != tables.end() ? &*found : nullptr;
}

std::string Table::definition() const {
    constexpr std::array types{" INTEGER", " TEXT", " TEXT", ""};
    std::string text =
        fmt::format("CREATE TABLE {} (\n  {} INTEGER PRIMARY KEY", name, columns[0].name);
    for (const Column& column : std::span(columns).subspan(1)) {
        text += fmt::format(",\n  {}{}", column.name, types.at(number(column.type)));
    }
    return text + "\n)";
}

std::string Table::column_list() const {
    std::string text;
    for (const Column& column : columns) {
        text.append(text.empty() ? "" : ", ").append(column.name);
    }
    return text;
}

std::string Table::insertion() const {
    return fmt::format("INSERT OR IGNORE INTO {} VALUES ({})", name,
                       fmt::join(std::string(columns.size(), '?'), ", "));
}

Row to_row(const Header& header) {
    Json object = to_json(header);
    object["flatzinc"] = header.flatzinc;
    return row_of(table(TableId::header), 0, object);
}

Row to_row(const Summary& summary) {
    return row_of(table(TableId::summary), 0, to_json(summary));
}

Row to_row(const Catalog& catalog, List list, std::size_t position) {
    Json object = to_json(catalog, list, position);
    if (list == List::variables) {
        add_place(object, catalog, catalog.variables[position].path);
    } else if (list == List::constraints) {
        add_place(object, catalog, catalog.constraints[position].path);
    }
    return row_of(table(static_cast<TableId>(list)), position, object);
}

Json to_json(const Cell& cell, Column::Type type) {
    if (const auto* string = std::get_if<std::string>(&cell)) {
        return type == json ? parse_json(*string) : Json(*string);
    }
    if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
        return *whole;
    }
    const auto* real = std::get_if<double>(&cell);
    return real != nullptr ? real_json(*real) : Json();
}

Json to_object(const Table& table, const Row& row) {
    Json object = Json::object();
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        object[std::string(table.columns[i].name)] = to_json(row[i], table.columns[i].type);
    }
    return object;
}

} // namespace cptrace::records
