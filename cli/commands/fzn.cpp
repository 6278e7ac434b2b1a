#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/console_recording.hpp>
#include <cptrace/cli/support/reporting.hpp>
#include <cptrace/solvers/minizinc/source/edited_text.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

struct FznArguments {
    SolveArguments solve;
    std::string flatzinc;
    std::string paths;
    bool statistics = false;
};

std::string statistics_text(const TraceInfo& info) {
    const Summary& summary = info.summary;
    return fmt::format("%%%mzn-stat: trace={}\n%%%mzn-stat: solveTime={}\n%%%mzn-stat: nodes={}\n"
                       "%%%mzn-stat: failures={}\n%%%mzn-stat: solutions={}\n%%%mzn-stat-end\n",
                       flatzinc::string_literal(std::filesystem::absolute(info.trace).string()),
                       summary.solve_seconds, summary.nodes, summary.failures, summary.solutions);
}

Exit fzn(const FznArguments& arguments, Console& console) {
    ConsoleRecording recording(arguments.solve, console);
    const flatzinc::Instance instance = recording.load_from_parent(arguments.flatzinc);
    const std::string& chosen = arguments.solve.trace;
    const WrittenTrace written = chosen.empty() ? recording.record_by_default_name(instance)
                                                : recording.record(instance, chosen);
    report_written(written, false, console);
    if (arguments.statistics) {
        console.print(statistics_text(written.info));
    }
    console.message(fmt::format("cptrace: the trace is {}; `cptrace profile` shows it.",
                                std::filesystem::absolute(written.info.trace).string()));
    report_previous(written, console);
    return Exit::done;
}

} // namespace

void add_fzn(CommandLine& line) {
    auto [command, arguments] =
        line.add({"fzn", Group::setup, "Act as a solver for MiniZinc, which calls this",
                  "minizinc --solver build/cptrace.msc model.mzn"},
                 fzn);
    command.text("flatzinc", arguments.flatzinc, "FILE", "The FlatZinc");
    command.text("--trace", arguments.solve.trace, "FILE",
                 "The trace to write (default: the model's name, with .cptrace)");
    command.text("--paths", arguments.paths, "FILE", "Not read: the paths come from the model");
    command.flag("-s,--statistics", arguments.statistics,
                 "Print statistics as MiniZinc wants them");
    arguments.solve.add_search_to(command);
}

} // namespace cptrace::cli
