#include <cptrace/analyzers/profile/profiler.hpp>
#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/cli/recording.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/replacement.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/terminal/info_view.hpp>
#include <cptrace/viewers/terminal/profile_view.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

constexpr std::uint64_t lines_shown = 8;

TraceInfo record(const SolveArguments& arguments, Console& console) {
    if (is_standard_output(arguments.trace)) {
        throw Error("`run` prints its profile on standard output. Use `record -o -` for a pipe.");
    }
    Recording recording(arguments, console);
    const flatzinc::Instance instance = recording.load();
    return recording.record(instance, arguments.trace.empty() ? default_trace(instance.name)
                                                              : arguments.trace);
}

Exit run(const SolveArguments& arguments, Console& console) {
    const TraceInfo info = record(arguments, console);
    const terminal::Style& style = console.style();
    std::error_code not_a_file;
    const std::uintmax_t bytes = std::filesystem::file_size(info.trace, not_a_file);
    if (info.header.level == Level::none || not_a_file) {
        console.print(arguments.json ? json::render_info(info) + "\n"
                                     : "\n" + terminal::render_outcome(info, style));
        return Exit::done;
    }
    const auto source = open_trace(info.trace);
    Profiler profiler(*source, Grouping::line);
    read_through(*source, profiler, console);
    if (arguments.json) {
        console.print(json::render_profile(profiler.result(), source->catalog(), UINT64_MAX, info));
        console.print("\n");
    } else {
        console.print("\n" + terminal::render_outcome(info, style) + "\n");
        console.print(
            terminal::render_profile(profiler.result(), source->catalog(), {lines_shown}, style));
        console.print(
            fmt::format("\nThe trace is {} ({}, {}). See `cptrace profile --help`.\n",
                        style.bold(terminal::printable(info.trace)),
                        terminal::counted(info.summary.events(), "event", terminal::brief),
                        terminal::size_text(bytes)));
    }
    return report_damage(*source, console);
}

} // namespace

void add_run(CommandLine& line) {
    auto [command, arguments] =
        line.add("run", "Solve a model, and show which of its lines cost the time",
                 "cptrace run model.mzn data.dzn", run);
    command.text("-o,--output", arguments.trace, "FILE",
                 "The trace to write (default: the model's name, with .cptrace)");
    arguments.add_model_to(command);
    arguments.add_search_to(command);
}

} // namespace cptrace::cli
