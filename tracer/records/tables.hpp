// A trace as tables, for the SQLite store, `sql` and CSV. docs/sql.md describes them.
#pragma once

#include <cptrace/schema/tree_walker.hpp>
#include <cptrace/tracer/records/objects.hpp>

#include <variant>

namespace cptrace::records {

using Cell = std::variant<std::monostate, std::int64_t, double, std::string>;
using Row = std::vector<Cell>;

struct Column {
    /// `json` is text that holds JSON, and `any` keeps a float apart from an integer.
    enum class Type : std::uint8_t { integer, text, json, any };

    std::string_view name;
    Type type = Type::integer;
};

/// The first five are the Lists.
enum class TableId : std::uint8_t {
    files,
    frames,
    enumerations,
    variables,
    constraints,
    header,
    summary,
    events,
    nodes,
    samples,
};

struct Table {
    TableId id;
    std::string_view name;
    /// The first is the key.
    std::vector<Column> columns;

    /// The statement that creates it.
    [[nodiscard]] std::string definition() const;
    /// The columns' names, with commas between them.
    [[nodiscard]] std::string column_list() const;
    /// The statement that adds a row, unless its key is taken.
    [[nodiscard]] std::string insertion() const;
};

[[nodiscard]] const std::vector<Table>& all_tables();
[[nodiscard]] inline const Table& table(TableId id) {
    return all_tables()[number(id)];
}
[[nodiscard]] const Table* table_named(std::string_view name);
inline constexpr std::array<std::string_view, 3> view_names{"reductions", "decisions", "scopes"};
/// The statements that create the views.
[[nodiscard]] std::string_view view_definitions();

[[nodiscard]] Row to_row(const Header& header);
[[nodiscard]] Row to_row(const Summary& summary);
[[nodiscard]] Row to_row(const Catalog& catalog, List list, std::size_t position);
/// The object of a row of one of those three kinds. Throws BadRecord.
[[nodiscard]] Json to_object(const Table& table, const Row& row);
/// Throws BadRecord.
[[nodiscard]] Json to_json(const Cell& cell, Column::Type type);

} // namespace cptrace::records
