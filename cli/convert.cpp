#include <cptrace/analyzers/profile/profiler.hpp>
#include <cptrace/analyzers/sql/query.hpp>
#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/copying.hpp>
#include <cptrace/cli/interrupts.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/tracer/output_file.hpp>
#include <cptrace/tracer/text_file.hpp>
#include <cptrace/viewers/export/chrome.hpp>
#include <cptrace/viewers/export/csv.hpp>
#include <cptrace/viewers/export/folded.hpp>
#include <cptrace/viewers/json/json.hpp>

#include <fmt/format.h>

#include <list>

namespace cptrace::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t default_slices = 100'000;

struct ConvertArguments : CopyArguments {
    std::string table;
    std::string run;
    std::string paths;
    std::optional<std::uint64_t> limit;

    [[nodiscard]] bool to_folder() const {
        std::error_code ignored;
        return output.ends_with('/') || fs::is_directory(output, ignored) ||
               (to == "csv" && table.empty() && extension_of(output).empty() && !is_stream(output));
    }

    [[nodiscard]] std::string format() const {
        const std::string extension = extension_of(output);
        return !to.empty()                                            ? to
               : extension == ".folded"                               ? "folded"
               : extension == ".json"                                 ? "chrome"
               : extension == ".csv" || to_folder() || !table.empty() ? "csv"
                                                                      : "";
    }
};

std::string render(const ConvertArguments& arguments, Source& source, Console& console,
                   TraceInfo& info) {
    if (arguments.format() == "folded") {
        Profiler profiler(source, Grouping::constraint);
        info = read_through(source, profiler, console);
        return exports::folded_stacks(profiler.result(), source.catalog());
    }
    TimelineBuilder builder(arguments.limit.value_or(default_slices));
    info = read_through(source, builder, console);
    const Timeline timeline = std::move(builder).result();
    if (timeline.subtrees.size() < timeline.nodes) {
        console.message(fmt::format(
            "cptrace: kept the {} largest of {} subtrees; --limit keeps more.",
            terminal::grouped(timeline.subtrees.size()), terminal::grouped(timeline.nodes)));
    }
    return exports::chrome_trace(timeline, source.header(), source.catalog());
}

std::vector<std::string> tables_and_views() {
    std::vector<std::string> names(records::view_names.begin(), records::view_names.end());
    for (const records::Table& table : records::all_tables()) {
        names.emplace_back(table.name);
    }
    return names;
}

/// Each table to write, with its file.
std::vector<std::pair<std::string, fs::path>> csv_files(const ConvertArguments& arguments) {
    if (!arguments.to_folder()) {
        const std::string stem = fs::path(arguments.output).stem();
        const std::vector<std::string> names = tables_and_views();
        const bool named = std::count(names.begin(), names.end(), stem) > 0;
        return {{!arguments.table.empty() ? arguments.table
                 : named                  ? stem
                                          : "events",
                 arguments.output}};
    }
    std::error_code error;
    if (fs::create_directories(arguments.output, error); error) {
        fail_to_write(arguments.output, error.value());
    }
    std::vector<std::pair<std::string, fs::path>> files;
    for (const std::string& name : tables_and_views()) {
        if (arguments.table.empty() ? records::table_named(name) != nullptr
                                    : arguments.table == name) {
            files.emplace_back(name, fs::path(arguments.output) / (name + ".csv"));
        }
    }
    return files;
}

Exit export_tables(const ConvertArguments& arguments, Console& console) {
    const TraceFile trace(arguments.input);
    sql::Tables tables(trace);
    const std::string run =
        arguments.run.empty() ? fs::path(tables.name()).stem().string() : arguments.run;
    const std::string opening = exports::csv_line({run, records::Cell()});
    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    std::list<OutputFile> files;
    for (const auto& [table, path] : csv_files(arguments)) {
        OutputFile& file = files.emplace_back(path);
        std::string text;
        tables.query(
            "SELECT * FROM " + table,
            [&](const auto& names) {
                text = "run," + exports::csv_line({names.begin(), names.end()});
            },
            [&](const records::Row& row) {
                if (stop) {
                    throw Error("interrupted, so " + arguments.output + " was not written");
                }
                file.drain(
                    text.append(opening, 0, opening.size() - 1).append(exports::csv_line(row)));
            });
        file.write(text);
    }
    for (OutputFile& file : files) {
        file.commit();
    }
    if (arguments.json) {
        console.print(json::render_info(read_info(*trace.open())) + "\n");
    }
    return report_damage(tables.name(), tables.damage(), console);
}

Exit convert(const ConvertArguments& arguments, Console& console) {
    arguments.require_apart();
    const std::string format = arguments.format();
    if ((format != "csv" && !(arguments.table + arguments.run).empty()) ||
        (format != "chrome" && arguments.limit)) {
        throw Error("--table and --run are only for CSV, and --limit is only for a Chrome trace");
    }
    if (const std::string extension = extension_of(arguments.output);
        format.empty() && !extension.empty() && !carrier_of(arguments.output)) {
        throw Error(fmt::format(
            "{}: cannot write a {} file. Use .cptrace, .sqlite, .jsonl, .xml, .db, .folded, "
            ".json or .csv, or give --to.",
            arguments.output, extension));
    }
    if (format == "csv") {
        return export_tables(arguments, console);
    }
    const auto source = open_trace(arguments.input, arguments.paths);
    if (format == "folded" || format == "chrome") {
        TraceInfo info;
        const std::string text = render(arguments, *source, console, info);
        OutputFile file(arguments.output);
        file.write(text);
        file.commit();
        console.print(arguments.json ? json::render_info(info) + "\n" : "");
    } else {
        copy_with_progress(*source, arguments, console);
    }
    return report_damage(*source, console);
}

} // namespace

void add_convert(CommandLine& line) {
    auto [command, arguments] = line.add("convert", "Copy a trace to another carrier, or export it",
                                         "cptrace convert run.cptrace run.sqlite", convert);
    std::vector<std::string> formats = carrier_names;
    formats.insert(formats.end(), {"folded", "chrome", "csv"});
    arguments.add_to(command, formats);
    command.choice("--table", arguments.table, tables_and_views(),
                   "For CSV: the one table or view to write", "NAME");
    command.text("--run", arguments.run, "NAME",
                 "For CSV: the first column (default: the trace's name)");
    command.text("--paths", arguments.paths, "FILE",
                 "MiniZinc's paths file, for the names in CP-Profiler's labels");
    command.count("--limit", arguments.limit, "N", "For Chrome: keep N subtrees (default 100000)");
    command.details("Outputs:\n"
                    "  .cptrace .sqlite .jsonl  the whole trace\n"
                    "  .xml                     the events, as OADymPPaC XML\n"
                    "  .db                      the tree, for CP-Profiler\n"
                    "  .folded                  the profile, for flame graphs and speedscope\n"
                    "  .json                    the search as a Chrome trace, for Perfetto\n"
                    "  .csv                     one table\n"
                    "  FOLDER/                  every table, as CSV");
}

} // namespace cptrace::cli
