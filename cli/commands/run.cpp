#include <cptrace/analyzers/session/early_reader.hpp>
#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/console_recording.hpp>
#include <cptrace/cli/support/reporting.hpp>
#include <cptrace/cli/support/script_run.hpp>
#include <cptrace/cli/support/viewer_arguments.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/viewers/json/diagnosis_json.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/server/report.hpp>
#include <cptrace/viewers/terminal/doctor_view.hpp>
#include <cptrace/viewers/terminal/info_view.hpp>
#include <cptrace/viewers/terminal/nogood_view.hpp>
#include <cptrace/viewers/terminal/run_view.hpp>
#include <cptrace/viewers/terminal/wait_view.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

constexpr std::uint64_t lines_shown = 8;
constexpr std::size_t findings_shown = 3;
constexpr std::uint64_t nogoods_shown = 3;

struct RunArguments : SolveArguments {
    std::string report;
    bool no_report = false;
    bool no_data = false;
    bool live = false;
    bool paused = false;
    ViewerArguments viewer;
    const tools::Toolbox* toolbox = nullptr;
};

/// Returns its path, or nothing if none was written. The run's results count for more than the
/// report, so a fault is only a warning, unless the report was asked for by name.
std::string add_report_to_run(const RunArguments& arguments, LoadedTrace& trace,
                              const Diagnosis& diagnosis, Console& console) {
    if (arguments.no_report) {
        return {};
    }
    const server::ReportOptions options{.toolbox = arguments.toolbox,
                                        .quick = arguments.report.empty(),
                                        .diagnosis = &diagnosis,
                                        .with_data = !arguments.no_data};
    if (!arguments.report.empty()) {
        write_file(arguments.report, server::report_html(trace, options));
        return arguments.report;
    }
    std::string path = std::filesystem::path(trace.name()).replace_extension(".html");
    try {
        if (std::error_code unknown;
            std::filesystem::exists(path, unknown) && !server::is_report(path)) {
            throw Error(path + " is another file. Name a place for the report with --report");
        }
        write_file(path, server::report_html(trace, options));
        return path;
    } catch (const Error& error) {
        console.message(fmt::format("cptrace: warning: no report was written: {}", error.what()));
        return {};
    }
}

WrittenTrace solve_and_record(const RunArguments& arguments, server::Viewer* viewer,
                              EarlyReader& early, Console& console) {
    if (is_standard_output(arguments.trace)) {
        throw Error("`run` prints its profile on standard output. Use `record -o -` for a pipe.");
    }
    ConsoleRecording recording(arguments, console);
    const flatzinc::Instance instance = recording.load();
    const auto record = [&](Steering* steering) {
        return arguments.trace.empty() ? recording.record_by_default_name(instance, steering)
                                       : recording.record(instance, arguments.trace, steering);
    };
    if (viewer == nullptr) {
        recording.listener.on_begin = std::bind_front(&EarlyReader::start, &early);
        return record(nullptr);
    }
    require_followable(arguments.trace);
    Steering steering(recording.stop());
    if (arguments.paused) {
        steering.control->step("start");
    }
    recording.listener.on_begin = [&](const std::string& path) {
        viewer->add(follow(path, session_options(console)), steering.control, true);
        console.message("The viewer is at " + viewer->address());
        arguments.viewer.open(*viewer, console);
    };
    return record(&steering);
}

Exit print_results(const RunArguments& arguments, const TraceInfo& info, EarlyReader& early,
                   Console& console) try {
    const terminal::Style& style = console.style();
    std::error_code not_a_file;
    const std::uintmax_t bytes = std::filesystem::file_size(info.trace, not_a_file);
    if (info.header.level == Level::none || not_a_file) {
        console.print(arguments.json ? json::render_info(info) + "\n"
                                     : "\n" + terminal::render_outcome(info, style) +
                                           terminal::render_wall_time(info, style));
        return Exit::done;
    }
    Session session(info.trace, session_options(console));
    session.continue_from(early.take());
    const Profile profile = session.loaded().totals().profiler().result();
    if (!arguments.json) {
        const Profile inner = session.loaded().totals().profiler().result(Grouping::inner_line);
        console.print("\n" + terminal::render_run(info, profile, session.catalog(),
                                                  {.limit = lines_shown, .inner_rows = inner.rows},
                                                  {}, style));
        if (const auto totals = session.loaded().totals(); totals.nogoods().count() > 0) {
            console.print("\n" + terminal::render_nogoods(totals.nogoods(), totals.themes(),
                                                          session.catalog(), nogoods_shown, style));
        }
        console.flush();
    }
    const Diagnosis diagnosis = arguments.toolbox->diagnose(session);
    if (arguments.json) {
        console.print(json::render_run(profile, diagnosis, session.catalog(), info) + "\n");
    } else {
        console.print(fmt::format(
            "{}\nThe trace is {} ({}, {}). `cptrace view` explores it.\n",
            terminal::render_findings(diagnosis, session.catalog(), findings_shown, style),
            style.bold(terminal::printable(info.trace)),
            terminal::counted(info.summary.events(), "event", terminal::brief),
            terminal::size_text(bytes)));
    }
    console.flush();
    const std::string report = add_report_to_run(arguments, session.loaded(), diagnosis, console);
    if (!report.empty() && !arguments.json) {
        console.print(fmt::format("The report is {}.\n", style.bold(terminal::printable(report))));
    }
    return report_damage(session, console);
} catch (const std::bad_alloc&) {
    throw Error(
        fmt::format("out of memory while analysing the run. The trace {} is whole.", info.trace));
}

Exit run(const RunArguments& arguments, Console& console) {
    if (!arguments.report.empty() && extension_of(arguments.report) != ".html") {
        throw Error("--report: " + arguments.report + " must end with .html");
    }
    if (arguments.compile_only && (arguments.live || arguments.level == "none")) {
        throw Error("--compile-only does not go with --live or --level none");
    }
    if (arguments.live ? !arguments.connect.empty() : arguments.paused) {
        throw Error("--paused needs --live, and --connect does not go with it");
    }
    if (arguments.leaves_solving_to_script()) {
        if (arguments.live) {
            throw Error("--live needs --solver, since CP-SAT does not report its search");
        }
        const ScriptRun script = run_script_as_asked(arguments, console);
        EarlyReader none(session_options(console));
        const Exit exit = print_results(arguments, script.written.info, none, console);
        report_previous(script.written, console);
        return exit_after(script, exit, console);
    }
    const auto viewer =
        arguments.live ? arguments.viewer.serve({}, *arguments.toolbox, console) : nullptr;
    if (!viewer) {
        report_broken_plug_ins(*arguments.toolbox, console);
    }
    EarlyReader early(session_options(console));
    const WrittenTrace written = solve_and_record(arguments, viewer.get(), early, console);
    report_omissions(written.info.trace, written.omissions, console);
    const Exit exit = print_results(arguments, written.info, early, console);
    report_previous(written, console);
    if (viewer) {
        std::atomic<bool> stop = false;
        const Interrupts interrupts(stop);
        console.flush();
        console.message("The viewer stays open. Ctrl-C stops it.");
        wait_for(stop);
    }
    return exit;
}

} // namespace

void add_run(CommandLine& line) {
    auto [command, arguments] = line.add(
        {"run", Group::everyday, "Solve a model, and show what costs the time and what to change",
         "cptrace run model.mzn data.dzn"},
        run);
    arguments.toolbox = &line.toolbox;
    command.text("-o,--output", arguments.trace, "FILE",
                 "The trace to write (default: the model's name, with .cptrace)");
    command.text("--report", arguments.report, "FILE",
                 "The report to write (default: the trace's name, with .html)");
    command.flag("--no-report", arguments.no_report, "Write no report");
    command.flag("--no-data", arguments.no_data, no_data_help);
    command.flag("--live", arguments.live, "Watch and steer the search in the viewer");
    command.flag("--paused", arguments.paused, "With --live: wait before the first constraint");
    arguments.viewer.add_to(command, "--port");
    arguments.add_connect_to(command);
    arguments.add_model_to(command);
    arguments.add_solver_to(command);
    arguments.add_settings_to(command);
    arguments.add_compiling_to(command);
    arguments.add_search_to(command);
    arguments.add_solution_file_to(command);
    arguments.add_script_to(command, line);
}

} // namespace cptrace::cli
