#include <cptrace/viewers/tools/framework/sql_tool.hpp>

#include <cptrace/schema/file_names.hpp>
#include <cptrace/viewers/terminal/table_view.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace cptrace::tools {
namespace {

constexpr std::size_t most_rows_in_finding = 20;
constexpr std::size_t most_nodes_in_finding = 3;

/// Ends a query that has given enough rows for a finding.
struct EnoughEvidence {};

sql::Tables::Bindings bindings_of(const SqlFile& file, const Arguments& arguments) {
    sql::Tables::Bindings bindings;
    for (const Parameter& parameter : file.parameters) {
        bindings[name_in_query(parameter)] = arguments.cell(parameter.name);
    }
    return bindings;
}

[[noreturn]] void fail_in(const SqlFile& file, const sql::QueryError& error) {
    const std::string_view before = std::string_view(file.text).substr(0, error.offset.value_or(0));
    throw Error(fmt::format(
        "{}{}: {}", file.path.string(),
        error.offset ? fmt::format(":{}", 1 + std::ranges::count(before, '\n')) : "", error.cause));
}

void run_query(const SqlFile& file, Session& session, const Arguments& arguments,
               const sql::Tables::OnColumns& on_columns, const sql::Tables::OnRow& on_row) try {
    session.tables().query(file.text, bindings_of(file, arguments), on_columns, on_row);
} catch (const sql::QueryError& error) {
    if (const auto& late = session.options().out_of_time; late && late()) {
        throw Error(fmt::format("{}: the query ran out of time. `cptrace {}` has no time limit.",
                                file.path.string(), file.path.stem().string()));
    }
    fail_in(file, error);
}

/// Null if there is no such column.
const records::Cell* cell_in(const Table& table, const records::Row& row, std::string_view column) {
    const auto found = std::ranges::find(table.columns, column);
    return found != table.columns.end() ? &row[found - table.columns.begin()] : nullptr;
}

std::string in_a_sentence(const records::Cell& cell) {
    if (const auto* const real = std::get_if<double>(&cell)) {
        return std::abs(*real) < 1000 ? fmt::format("{:.4g}", *real) : fmt::format("{:.0f}", *real);
    }
    return std::holds_alternative<std::monostate>(cell) ? "(unknown)" : terminal::cell_text(cell);
}

/// Puts the first row's values in place of each `{column}`.
std::string filled(const SqlFile& file, std::string text, const Table& table) {
    for (std::size_t open = 0; (open = text.find('{', open)) != std::string::npos;) {
        const std::size_t close = text.find('}', open);
        const std::string column = text.substr(open + 1, close - open - 1);
        if (close == std::string::npos || !is_tool_name(column)) {
            ++open;
            continue;
        }
        const records::Cell* const cell = cell_in(table, table.rows[0], column);
        if (cell == nullptr) {
            throw Error(fmt::format("{}: the finding names {{{}}}, which is no column of the query",
                                    file.path.string(), column));
        }
        const std::string value = in_a_sentence(*cell);
        text.replace(open, close - open + 1, value);
        open += value.size();
    }
    return text;
}

Finding finding_from(const SqlFile& file, const Table& table, const Catalog& catalog) {
    Finding finding{.message = filled(file, file.finding, table),
                    .advice = filled(file, file.advice, table)};
    for (const records::Row& row : table.rows) {
        const auto* const name = std::get_if<std::string>(cell_in(table, row, "file"));
        const auto source = file_named(catalog, name != nullptr ? *name : "");
        const auto* const line = std::get_if<std::int64_t>(cell_in(table, row, "line"));
        if (source && line != nullptr && *line > 0 && *line <= UINT32_MAX) {
            finding.places.emplace(*source, *line);
        }
        const auto* const node = std::get_if<std::int64_t>(cell_in(table, row, "node"));
        if (node != nullptr && *node >= 0 && finding.nodes.size() < most_nodes_in_finding) {
            finding.nodes.push_back(NodeId{static_cast<std::uint64_t>(*node)});
        }
    }
    return finding;
}

std::vector<Finding> find_with(const SqlFile& file, Session& session) {
    Table table;
    try {
        run_query(
            file, session, Arguments(file.parameters, {}),
            [&](const auto& names) { table.columns = names; },
            [&](const records::Row& row) {
                table.rows.push_back(row);
                if (table.rows.size() == most_rows_in_finding) {
                    throw EnoughEvidence();
                }
            });
    } catch (const EnoughEvidence&) {
        // The rows so far make the finding.
    }
    if (table.rows.empty()) {
        return {};
    }
    return {finding_from(file, table, session.catalog())};
}

} // namespace

Tool tool_from(SqlFile file) {
    const auto kept = std::make_shared<const SqlFile>(std::move(file));
    Tool tool{.name = kept->path.stem(),
              .title = kept->title,
              .parameters = kept->parameters,
              .needs = kept->ports,
              .only_queries = true,
              .file = kept->path};
    tool.run = [kept](const Call& call) {
        call.reply.table([&](const auto& on_columns, const auto& on_row) {
            run_query(*kept, call.session, call.arguments, on_columns, on_row);
        });
    };
    if (!kept->finding.empty()) {
        tool.find = [kept](Session& session) { return find_with(*kept, session); };
    }
    return tool;
}

void check_query(const SqlFile& file) try {
    Table table{sql::columns_of(file.text, bindings_of(file, Arguments(file.parameters, {})))};
    table.rows.emplace_back(table.columns.size());
    (void)filled(file, file.finding + " " + file.advice, table);
} catch (const sql::QueryError& error) {
    fail_in(file, error);
}

} // namespace cptrace::tools
