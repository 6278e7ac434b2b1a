#include <cptrace/viewers/tools/framework/reply.hpp>

#include <cptrace/viewers/export/csv.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/terminal/table_view.hpp>

#include <algorithm>

namespace cptrace::tools {
namespace {

using Names = std::vector<std::string>;

/// Ends a table that has as many rows as can be shown.
struct EnoughRows {};

} // namespace

Reply::Reply(Channel channel)
    : channel_(std::move(channel)), object_(channel_.write, {"complete", "stopped_by"}) {}

void Reply::note(const std::string& text) const {
    if (channel_.note) {
        channel_.note(text);
    }
}

void Reply::table(const Table& table) {
    this->table([&](const auto& on_columns, const auto& on_row) {
        on_columns(table.columns);
        std::ranges::for_each(table.rows, on_row);
    });
}

void Reply::table(const RowSource& source) {
    if (is_json()) {
        json_table(source);
    } else if (format() == "csv") {
        const auto write_row = [&](const records::Row& row) { write(exports::csv_line(row)); };
        source([&](const Names& names) { write_row({names.begin(), names.end()}); }, write_row);
    } else {
        std::optional<terminal::TableView> view;
        source([&](const Names& names) { view.emplace(names, style()); },
               [&](const records::Row& row) { write(view->add(row)); });
        write(view->finish());
    }
}

void Reply::json_table(const RowSource& source) {
    constexpr std::size_t most_bytes_shown = 4U << 20U;
    std::uint64_t rows = 0;
    std::size_t bytes = 0;
    bool more = false;
    try {
        source(
            [&](const Names& names) {
                object_.add({{"columns", names}});
                object_.begin_list("rows", json::ObjectWriter::Layout::item_per_line);
            },
            [&](const records::Row& row) {
                const std::string text = json::render_row(row);
                bytes += text.size();
                if (channel_.most_rows &&
                    (rows++ == *channel_.most_rows || bytes > most_bytes_shown)) {
                    throw EnoughRows();
                }
                object_.add_item_text(text);
            });
    } catch (const EnoughRows&) {
        more = true;
    }
    if (channel_.most_rows) {
        object_.add({{"more", more}});
    }
}

} // namespace cptrace::tools
