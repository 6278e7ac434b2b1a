#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/place_arguments.hpp>
#include <cptrace/cli/support/solve_arguments.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/tracer/platform/system.hpp>
#include <cptrace/viewers/json/tune_json.hpp>
#include <cptrace/viewers/terminal/tune_view.hpp>
#include <cptrace/workflows/tune/tune.hpp>

namespace cptrace::cli {
namespace {

struct TuneArguments {
    SolveArguments each;
    PlaceArguments place;
    TuneRequest request;
    std::string output;
    std::vector<std::string> kinds;
    std::optional<std::uint64_t> budget;
};

Exit tune(const TuneArguments& arguments, Console& console) {
    TuneRequest request = arguments.request;
    request.common = arguments.each.model_request();
    request.output = arguments.output.empty()
                         ? std::filesystem::path(request.model).stem().string() + ".tuned.mzn"
                         : arguments.output;
    request.budget_seconds = arguments.budget.value_or(request.budget_seconds);
    request.cpu_limit = arguments.each.cpu_limit.value_or(0);
    request.memory_limit = arguments.place.memory_limit();
    request.kinds = {arguments.kinds.begin(), arguments.kinds.end()};
    request.program = platform::own_program();
    request.jobs = arguments.place.jobs();
    request.slurm = arguments.place.slurm();
    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    request.stop = &stop;
    request.on_note = [&console](const std::string& text) { console.message("cptrace: " + text); };
    request.on_progress = [&console](const std::string& text) { console.progress(text); };
    const Tuning tuning = tune_model(request);
    console.print(arguments.each.json ? json::render_tuning(tuning) + "\n"
                                      : terminal::render_tuning(tuning, console.style()));
    return Exit::done;
}

} // namespace

void add_tune(CommandLine& line) {
    auto [command, arguments] =
        line.add({"tune", Group::speed, "Try changes to a model, and keep those that really help",
                  "cptrace tune model.mzn --data instances/ --budget 300 -o faster.mzn"},
                 tune);
    TuneRequest& request = arguments.request;
    command.text("model", request.model, "FILE", "The .mzn, which is never changed");
    command.lists("--data", request.data, "FILE",
                  "Data files, and folders of them. Give two or more if you can.");
    command.text("-o,--output", arguments.output, "FILE",
                 "The .mzn to write (default: the model's name, with .tuned.mzn)");
    command.count("--budget", arguments.budget, "SECONDS", "The time for all of it (default 120)");
    command.count("--cpu-limit", arguments.each.cpu_limit, "MS",
                  "The solver's processor time in one run (default: from the budget)");
    command.text("--solver", request.solver, "NAME", "Tune for this solver, and try no other");
    command.flag("--keep-complete", request.keeps_complete,
                 "Keep proofs of optimality, and symmetric solutions");
    command.choices("--only", arguments.kinds, tune_kinds(), "KINDS",
                    "Try only these kinds of change");
    arguments.place.add_to(command);
    command.flag("--json", arguments.each.json, "Print one JSON object");
    arguments.each.add_compiler_to(command);
}

} // namespace cptrace::cli
