#include <cptrace/analyzers/sql/query.hpp>
#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/viewers/export/csv.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/terminal/table_view.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

namespace cptrace::cli {
namespace {

using records::Row;
using Names = std::vector<std::string>;

struct SqlArguments : TraceArguments {
    std::string query;
    bool csv = false;
};

Exit run_query(const SqlArguments& arguments, Console& console) {
    if (arguments.csv && arguments.json) {
        throw Error("--csv and --json do not go together");
    }
    sql::Tables tables{TraceFile(arguments.trace)};
    const auto print = [&](const std::string& text) { print_or_stop(console, text); };
    if (arguments.csv) {
        const auto print_row = [&](const Row& row) { print(exports::csv_line(row)); };
        tables.query(
            arguments.query,
            [&](const Names& names) {
                print_row({names.begin(), names.end()});
            },
            print_row);
    } else if (arguments.json) {
        const char* separator = "\n";
        tables.query(
            arguments.query,
            [&](const Names& names) {
                print("{\"columns\":" + json::render_row({names.begin(), names.end()}) +
                      ",\"rows\":[");
            },
            [&](const Row& row) {
                print(std::exchange(separator, ",\n") + json::render_row(row));
            });
        print(fmt::format("\n],\"complete\":{}}}\n", tables.damage().empty()));
    } else {
        std::optional<terminal::TableView> view;
        tables.query(
            arguments.query, [&](const Names& names) { view.emplace(names, console.style()); },
            [&](const Row& row) { print(view->add(row)); });
        print(view->finish());
    }
    return report_damage(tables.name(), tables.damage(), console);
}

std::string list_of_tables() {
    std::string text = "Tables:\n";
    for (const records::Table& table : records::all_tables()) {
        text += fmt::format("  {}({})\n", table.name, table.column_list());
    }
    return fmt::format("{}Views: {}", text, fmt::join(records::view_names, ", "));
}

} // namespace

void add_sql(CommandLine& line) {
    auto [command, arguments] = line.add(
        "sql", "Ask a trace a question in SQL, without changing it",
        "cptrace sql run.cptrace 'SELECT depth, count(*) FROM nodes GROUP BY depth'", run_query);
    arguments.add_to(command);
    command.text("query", arguments.query, "SQL", "One statement, in SQLite's dialect");
    command.flag("--csv", arguments.csv, "Print CSV");
    command.details(list_of_tables());
}

} // namespace cptrace::cli
