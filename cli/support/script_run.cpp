#include <cptrace/cli/support/script_run.hpp>

#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/tracer/platform/replacement.hpp>

namespace cptrace::cli {

ScriptRun run_script_as_asked(const SolveArguments& given, Console& console) {

    if (given.node_limit || given.cpu_limit || given.solution_limit || given.seed ||
        given.threads || given.all_solutions || given.free_search || given.compile_only ||
        !given.connect.empty() || !given.settings.empty() || is_standard_output(given.trace)) {
        throw Error(
            "CP-SAT runs with the script's own parameters, and to a file. Of the options for the "
            "search, only --time-limit applies without --solver.");
    }
    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    console.flush();
    ScriptRun run = record_script({given.script().value_or(ScriptRequest()), given.trace,
                                   given.time_limit.value_or(0), given.solution_file, !given.json},
                                  stop);
    for (const std::string& note : run.written.info.summary.notes) {
        console.message("cptrace: " + note);
    }
    return run;
}

Exit exit_after(const ScriptRun& run, Exit exit, Console& console) {
    if (run.fault.empty()) {
        return exit;
    }
    console.flush();
    console.message("cptrace: " + run.fault);
    return Exit::error;
}

} // namespace cptrace::cli
