#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/place_arguments.hpp>
#include <cptrace/cli/support/solve_arguments.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/platform/system.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/viewers/export/bench_report.hpp>
#include <cptrace/viewers/json/bench_json.hpp>
#include <cptrace/viewers/server/report.hpp>
#include <cptrace/viewers/terminal/bench_view.hpp>
#include <cptrace/workflows/bench/bench.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

struct BenchArguments {
    /// For the options that every run shares.
    SolveArguments each;
    BenchRequest request;
    std::string output;
    std::string baseline;
    std::string report;
    PlaceArguments place;
    std::optional<std::uint64_t> seeds;
    bool no_report = false;
    bool fail_if_worse = false;
};

BenchRequest request_in(const BenchArguments& arguments) {
    const SolveArguments& each = arguments.each;
    if (arguments.seeds > BenchRequest::max_runs) {
        throw Error("--seeds takes at most 1,000,000");
    }
    BenchRequest request = arguments.request;
    request.common = each.model_request();
    request.seeds = static_cast<std::uint32_t>(arguments.seeds.value_or(request.seeds));
    request.jobs = arguments.place.jobs();
    request.free_search = each.free_search;
    request.solver_flags = each.solver_flags;
    request.checks = !each.no_check;
    request.limits.processor = each.cpu_limit.value_or(request.limits.processor);
    request.limits.nodes = each.node_limit.value_or(0);
    request.limits.memory = arguments.place.memory_limit();
    request.slurm = arguments.place.slurm();
    request.store = arguments.output;
    request.baseline = arguments.baseline;
    request.program = platform::own_program();
    return request;
}

/// Empty if there is to be none.
std::string report_path(const BenchArguments& arguments) {
    if (arguments.no_report || !arguments.report.empty()) {
        if (!arguments.no_report) {
            server::require_place_for_report(arguments.report);
        }
        return arguments.no_report ? "" : arguments.report;
    }
    std::string path = std::filesystem::path(arguments.output).replace_extension(".html");
    if (std::error_code unknown;
        std::filesystem::exists(path, unknown) && !server::is_report(path)) {
        throw Error(path + " is another file. Name a place for the report with --report");
    }
    return path;
}

Exit exit_for(const BenchResult& result, bool is_gate) {
    if (is_gate && std::ranges::any_of(result.comparisons, &BenchComparison::fails_gate)) {
        return Exit::violation;
    }
    if (is_gate && (!result.is_complete() || result.comparisons.empty())) {
        throw Error("--fail-if-worse cannot tell, since " +
                    std::string(result.is_complete() ? "nothing was compared"
                                                     : "the bench was interrupted"));
    }
    const auto has_failed = [](const BenchRun& run) { return !run.error.empty(); };
    if (!result.runs.empty() && std::ranges::all_of(result.runs, has_failed)) {
        throw Error("every run failed. The first: " + result.runs[0].error);
    }
    return Exit::done;
}

Exit bench(const BenchArguments& arguments, Console& console) {
    if (extension_of(arguments.output) != ".sqlite") {
        throw Error("-o: " + arguments.output + " must end with .sqlite");
    }
    BenchRequest request = request_in(arguments);
    if (arguments.fail_if_worse && arguments.baseline.empty() && request.models.size() == 1 &&
        request.solvers.size() <= 1) {
        throw Error("--fail-if-worse needs --baseline, or a second model or solver");
    }
    const std::string report = report_path(arguments);
    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    request.stop = &stop;
    request.on_note = [&console](const std::string& text) { console.message("cptrace: " + text); };
    request.on_progress = [&console](std::uint64_t made, std::uint64_t planned) {
        console.progress(
            fmt::format("{} of {} are done. Ctrl-C stops, and the same command goes on.",
                        terminal::grouped(made), terminal::counted(planned, "run")));
    };
    const BenchResult result = run_bench(request);
    console.print(arguments.each.json ? json::render_bench(result) + "\n"
                                      : terminal::render_bench(result, console.style()));
    if (!report.empty() && !result.runs.empty()) {
        write_file(report, exports::bench_report(result));
        console.print(arguments.each.json
                          ? ""
                          : fmt::format("The report is {}.\n",
                                        console.style().bold(terminal::printable(report))));
    }
    console.flush();
    return exit_for(result, arguments.fail_if_worse);
}

} // namespace

void add_bench(CommandLine& line) {
    auto [command, arguments] = line.add(
        {"bench", Group::speed, "Compare models or solvers on data files, beyond noise",
         "cptrace bench old.mzn new.mzn --data instances/ --cpu-limit 10000 -o runs.sqlite"},
        bench);
    BenchRequest& request = arguments.request;
    SolveArguments& each = arguments.each;
    command.texts("model", request.models, "FILE",
                  "Each .mzn or .fzn. The others are compared with the first.");
    command.lists("--data", request.data, "FILE", "Data files, and folders of them");
    command.text("-o,--output", arguments.output, "FILE",
                 "The .sqlite file. Runs that it has already are not made again.", true);
    command.texts("--solver", request.solvers, "NAME",
                  "A solver, as for run. Give it again for another.");
    command.count("--seeds", arguments.seeds, "N", "Run with the seeds 1 to N (default 3)");
    command.count("--cpu-limit", each.cpu_limit, "MS",
                  "The solver's processor time in one run (default 60000; 0 is no limit)");
    command.count("--node-limit", each.node_limit, "N", "Stop a run once past N nodes");
    arguments.place.add_to(command);
    command.text("--baseline", arguments.baseline, "FILE", "Compare with this earlier bench");
    command.flag("--fail-if-worse", arguments.fail_if_worse,
                 "Exit with 1 if a result is worse, or an answer differs");
    command.text("--report", arguments.report, "FILE",
                 "The report to write (default: the output's name, with .html)");
    command.flag("--no-report", arguments.no_report, "Write no report");
    command.flag("--json", each.json, "Print one JSON object");
    each.add_compiler_to(command);
    each.add_free_search_to(command);
    each.add_solver_flags_to(command);
    each.add_check_to(command);
}

} // namespace cptrace::cli
