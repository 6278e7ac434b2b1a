#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/copy_arguments.hpp>
#include <cptrace/cli/support/reporting.hpp>
#include <cptrace/tracer/carrier_list.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/tracer/platform/replacement.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/viewers/export/trace_exports.hpp>
#include <cptrace/viewers/json/json.hpp>

#include <fmt/format.h>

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

Exit export_trace(const ConvertArguments& arguments, Session& session, Console& console) {
    if (arguments.format() == "csv") {
        (void)session.tables();
        std::atomic<bool> stop = false;
        const Interrupts interrupts(stop);
        exports::write_csv(
            session, {arguments.output, arguments.to_folder(), arguments.table, arguments.run},
            stop);
    } else if (arguments.format() == "folded") {
        exports::write_folded(session, arguments.output);
    } else if (const std::string note = exports::write_chrome(
                   session, arguments.output, arguments.limit.value_or(default_slices));
               !note.empty()) {
        console.message("cptrace: " + note);
    }
    console.print(arguments.json ? json::render_info(session.info()) + "\n" : "");
    return report_damage(session, console);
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
        throw Error(
            fmt::format("{}: cannot write a {} file. Use {}, .folded, .json or .csv, or give --to.",
                        arguments.output, extension, trace_extensions()));
    }
    if (format == "csv") {
        Session session(arguments.input, session_options(console));
        return export_trace(arguments, session, console);
    }
    Session session(open_trace(arguments.input, arguments.paths), session_options(console));
    if (format == "folded" || format == "chrome") {
        return export_trace(arguments, session, console);
    }
    arguments.copy(session.source(), console);
    return report_damage(session, console);
}

} // namespace

void add_convert(CommandLine& line) {
    auto [command, arguments] =
        line.add({"convert", Group::traces, "Copy a trace to another carrier, or export it",
                  "cptrace convert run.cptrace run.sqlite"},
                 convert);
    arguments.add_to(command, {"folded", "chrome", "csv"});
    command.choice("--table", arguments.table, exports::tables_and_views(),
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
