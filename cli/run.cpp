#include <cptrace/analyzers/profile/profiler.hpp>
#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/cli/recording.hpp>
#include <cptrace/cli/viewer.hpp>
#include <cptrace/cli/viewing.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/replacement.hpp>
#include <cptrace/tracer/text_file.hpp>
#include <cptrace/viewers/json/diagnosis_json.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/terminal/doctor_view.hpp>
#include <cptrace/viewers/terminal/info_view.hpp>
#include <cptrace/viewers/terminal/profile_view.hpp>

#include <fmt/format.h>

#include <fstream>

namespace cptrace::cli {
namespace {

constexpr std::uint64_t lines_shown = 8;
constexpr std::size_t findings_shown = 3;

struct RunArguments : SolveArguments {
    std::string report;
    bool no_report = false;
    bool live = false;
    bool paused = false;
    ViewerArguments viewer;
};

bool is_report(const std::string& path) {
    constexpr std::size_t head_bytes = 1024;
    std::string head(head_bytes, ' ');
    std::ifstream(path).read(head.data(), head_bytes);
    return head.find("<title>cptrace</title>") != std::string::npos;
}

/// Returns its path, or nothing if none was written. The run's results count for more than the
/// report, so a fault is only a warning, unless the report was asked for by name.
std::string add_report_to_run(const RunArguments& arguments, server::LoadedTrace& trace,
                              const std::string& trace_path, Console& console) {
    if (arguments.no_report) {
        return {};
    }
    if (!arguments.report.empty()) {
        write_report(trace, arguments.report);
        return arguments.report;
    }
    std::string path = std::filesystem::path(trace_path).replace_extension(".html");
    try {
        if (std::error_code unknown; std::filesystem::exists(path, unknown) && !is_report(path)) {
            throw Error(path + " is another file. Name a place for the report with --report");
        }
        write_report(trace, path);
        return path;
    } catch (const Error& error) {
        console.message(fmt::format("cptrace: warning: no report was written: {}", error.what()));
        return {};
    }
}

TraceInfo solve_and_record(const RunArguments& arguments, Viewer* viewer, EarlyReader& early,
                           Console& console) {
    if (is_standard_output(arguments.trace)) {
        throw Error("`run` prints its profile on standard output. Use `record -o -` for a pipe.");
    }
    Recording recording(arguments, console);
    const flatzinc::Instance instance = recording.load();
    const std::string trace =
        arguments.trace.empty() ? default_trace(instance.name) : arguments.trace;
    if (viewer == nullptr) {
        recording.on_begin = std::bind_front(&EarlyReader::start, &early);
        return recording.record(instance, trace);
    }
    require_followable(trace);
    Steering steering(recording.stop());
    if (arguments.paused) {
        steering.control->step("start");
    }
    recording.on_begin = [&](const std::string& path) {
        viewer->add(follow(path), steering.control, true);
        console.message("The viewer is at " + viewer->address());
        viewer->open();
    };
    return recording.record(instance, trace, &steering);
}

Exit print_results(const RunArguments& arguments, const TraceInfo& info, EarlyReader& early,
                   Console& console) {
    const terminal::Style& style = console.style();
    std::error_code not_a_file;
    const std::uintmax_t bytes = std::filesystem::file_size(info.trace, not_a_file);
    if (info.header.level == Level::none || not_a_file) {
        console.print(arguments.json ? json::render_info(info) + "\n"
                                     : "\n" + terminal::render_outcome(info, style));
        return Exit::done;
    }
    const auto trace = load_whole(info.trace, console, early.take());
    const Profile profile = trace->totals().profiler().result();
    if (arguments.json) {
        console.print(json::render_run(profile, trace->diagnosis(), trace->catalog(), info) + "\n");
    } else {
        console.print("\n" + terminal::render_outcome(info, style) + "\n");
        console.print(terminal::render_profile(profile, trace->catalog(), {lines_shown}, style));
        console.print(
            terminal::render_findings(trace->diagnosis(), trace->catalog(), findings_shown, style));
        console.print(
            fmt::format("\nThe trace is {} ({}, {}). `cptrace view` explores it.\n",
                        style.bold(terminal::printable(info.trace)),
                        terminal::counted(info.summary.events(), "event", terminal::brief),
                        terminal::size_text(bytes)));
    }
    console.flush();
    const std::string report = add_report_to_run(arguments, *trace, info.trace, console);
    if (!report.empty() && !arguments.json) {
        console.print(fmt::format("The report is {}.\n", style.bold(terminal::printable(report))));
    }
    return report_damage(info.trace, trace->damage(), console);
}

Exit run(const RunArguments& arguments, Console& console) {
    if (!arguments.report.empty() && extension_of(arguments.report) != ".html") {
        throw Error("--report: " + arguments.report + " must end with .html");
    }
    if (arguments.live ? !arguments.connect.empty() : arguments.paused) {
        throw Error("--paused needs --live, and --connect does not go with it");
    }
    const auto viewer =
        arguments.live ? std::make_unique<Viewer>(arguments.viewer, server::ApiOptions{}, console)
                       : nullptr;
    EarlyReader early;
    const Exit exit = print_results(
        arguments, solve_and_record(arguments, viewer.get(), early, console), early, console);
    if (viewer) {
        std::atomic<bool> stop = false;
        const Interrupts interrupts(stop);
        console.flush();
        console.message("The viewer stays open. Ctrl-C stops it.");
        Viewer::wait_for(stop);
    }
    return exit;
}

} // namespace

void add_run(CommandLine& line) {
    auto [command, arguments] =
        line.add("run", "Solve a model, and show what costs the time and what to change",
                 "cptrace run model.mzn data.dzn", run);
    command.text("-o,--output", arguments.trace, "FILE",
                 "The trace to write (default: the model's name, with .cptrace)");
    command.text("--report", arguments.report, "FILE",
                 "The report to write (default: the trace's name, with .html)");
    command.flag("--no-report", arguments.no_report, "Write no report");
    command.flag("--live", arguments.live, "Watch and steer the search in the viewer");
    command.flag("--paused", arguments.paused, "With --live: wait before the first constraint");
    arguments.viewer.add_to(command, "--port");
    arguments.add_connect_to(command);
    arguments.add_model_to(command);
    arguments.add_solver_to(command);
    arguments.add_search_to(command);
}

} // namespace cptrace::cli
