#include <cptrace/viewers/tools/framework/tool.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::tools {
namespace {

void run_sql(const Call& call) {
    call.reply.table([&](const auto& on_columns, const auto& on_row) {
        call.session.tables().query(call.arguments.text("query"), on_columns, on_row);
    });
}

std::string list_of_tables() {
    std::string text = "Tables:\n";
    for (const records::Table& table : records::all_tables()) {
        text += fmt::format("  {}({})\n", table.name, table.column_list());
    }
    return fmt::format("{}Views: {}", text, fmt::join(records::view_names, ", "));
}

} // namespace

Tool sql_tool() {
    return {.name = "sql",
            .title = "Ask a trace a question in SQL, without changing it",
            .parameters = {{.name = "query",
                            .value_name = "SQL",
                            .help = "One statement, in SQLite's dialect",
                            .required = true}},
            .run = run_sql,
            .example = "run.cptrace 'SELECT depth, count(*) FROM nodes GROUP BY depth'",
            .details = list_of_tables(),
            .only_queries = true};
}

} // namespace cptrace::tools
