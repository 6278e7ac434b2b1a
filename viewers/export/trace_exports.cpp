#include <cptrace/viewers/export/trace_exports.hpp>

#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/viewers/export/chrome.hpp>
#include <cptrace/viewers/export/csv.hpp>
#include <cptrace/viewers/export/folded.hpp>
#include <cptrace/viewers/terminal/text.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::exports {
namespace {

/// Each table to write, with its file.
std::vector<std::pair<std::string, std::filesystem::path>> csv_files(const CsvRequest& request) {
    const std::filesystem::path output = request.output;
    if (!request.to_folder) {
        const std::string stem = output.stem();
        const std::string by_name =
            std::ranges::count(tables_and_views(), stem) > 0 ? stem : "events";
        return {{request.table.empty() ? by_name : request.table, output}};
    }
    std::error_code error;
    if (std::filesystem::create_directories(output, error); error) {
        fail_to_write(request.output, error.value());
    }
    std::vector<std::pair<std::string, std::filesystem::path>> files;
    for (const std::string& name : tables_and_views()) {
        if (request.table.empty() ? records::table_named(name) != nullptr : request.table == name) {
            files.emplace_back(name, output / (name + ".csv"));
        }
    }
    return files;
}

} // namespace

void write_folded(Session& session, const std::string& output) {
    Profiler profiler(session.source(), Grouping::constraint);
    session.read(profiler);
    write_file(output, folded_stacks(profiler.result(), session.catalog()));
}

std::string write_chrome(Session& session, const std::string& output, std::uint64_t most_subtrees) {
    TimelineBuilder builder(most_subtrees);
    session.read(builder);
    const Timeline timeline = std::move(builder).result();
    write_file(output, chrome_trace(timeline, session.header(), session.catalog()));
    return timeline.subtrees.size() < timeline.nodes
               ? fmt::format("kept the {} largest of {} subtrees; --limit keeps more.",
                             terminal::grouped(timeline.subtrees.size()),
                             terminal::grouped(timeline.nodes))
               : "";
}

void write_csv(Session& session, const CsvRequest& request, const std::atomic<bool>& stop) {
    sql::Tables& tables = session.tables();
    const std::string run =
        request.run.empty() ? std::filesystem::path(tables.name()).stem().string() : request.run;
    const std::string opening = csv_line({run, records::Cell()});
    std::list<OutputFile> files;
    for (const auto& [table, path] : csv_files(request)) {
        OutputFile& file = files.emplace_back(path);
        std::string text;
        tables.query(
            "SELECT * FROM " + table,
            [&](const auto& names) {
                text = "run," + csv_line({names.begin(), names.end()});
            },
            [&](const records::Row& row) {
                if (stop) {
                    throw Error("interrupted, so " + request.output + " was not written");
                }
                file.drain(text.append(opening, 0, opening.size() - 1).append(csv_line(row)));
            });
        file.write(text);
    }
    for (OutputFile& file : files) {
        file.commit();
    }
}

std::vector<std::string> tables_and_views() {
    std::vector<std::string> names(records::view_names.begin(), records::view_names.end());
    for (const records::Table& table : records::all_tables()) {
        names.emplace_back(table.name);
    }
    return names;
}

} // namespace cptrace::exports
