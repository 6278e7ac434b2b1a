#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/solve_arguments.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/viewers/export/result_remarks.hpp>
#include <cptrace/viewers/json/diagnosis_json.hpp>
#include <cptrace/viewers/terminal/conflict_view.hpp>
#include <cptrace/workflows/conflict/conflict.hpp>

namespace cptrace::cli {
namespace {

struct ConflictArguments : SolveArguments {
    std::vector<std::string> hard;
    std::vector<std::string> soft;
    std::optional<std::uint64_t> tradeoffs;
    bool lines_only = false;
    std::string format;
};

Exit conflict(const ConflictArguments& arguments, Console& console) {
    constexpr double no_limit = 1e9;
    if (arguments.json && !arguments.format.empty()) {
        throw Error("--json does not go with --format " + arguments.format);
    }
    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    ConflictRequest request{.model = arguments.with_parameter_files(console).model_request(),
                            .backend = &backend_named(arguments.solver),
                            .hard = arguments.hard,
                            .soft = arguments.soft,
                            .stop = &stop};
    ConflictOptions& options = request.options;
    options.most_tradeoffs = arguments.tradeoffs.value_or(options.most_tradeoffs);
    options.checks = !arguments.no_check;
    options.in_detail = !arguments.lines_only;
    if (const std::optional<std::uint64_t> limit = arguments.time_limit) {
        options.time_limit =
            ModelSolver::Duration(*limit == 0 ? no_limit : static_cast<double>(*limit) / 1000);
    }
    options.on_progress = [&](const std::string& doing) {
        console.progress(doing + ". Ctrl-C gives the result so far.");
    };
    const ModelConflict found = find_conflict(request);
    if (!arguments.format.empty() && arguments.format != "text") {
        console.print(exports::remarks_text(exports::remarks_on(found, found.model),
                                            arguments.format,
                                            {found.stopped_by().empty(), found.stopped_by()}));
        return Exit::done;
    }
    console.print(arguments.json ? json::render_conflict(found) + "\n"
                                 : terminal::render_conflict(found, found.model, console.style()));
    return Exit::done;
}

} // namespace

void add_conflict(CommandLine& line) {
    auto [command, arguments] = line.add({"conflict", Group::everyday,
                                          "Find a minimal set of constraints that has no solution",
                                          "cptrace conflict model.mzn data.dzn --hard 6..9"},
                                         conflict);
    arguments.add_model_to(command);
    arguments.add_solver_to(command);
    command.texts("--hard", arguments.hard, "WHICH",
                  "Never blame these constraints: a name, a line, 6..9 or rules.mzn:6");
    command.texts("--soft", arguments.soft, "WHICH", "Blame only these constraints");
    command.count("--tradeoffs", arguments.tradeoffs, "N",
                  "List at most N ways to get a solution (default 5)");
    command.flag("--lines-only", arguments.lines_only,
                 "Do not narrow it to loop instances, or try wider domains");
    command.count("--time-limit", arguments.time_limit, "MS",
                  "Give the best set so far after this long (default 60000; 0 is no limit)");
    command.choice("--format", arguments.format, {"text", "gnu", "sarif"},
                   "gnu and sarif are for editors and code review");
    arguments.add_check_to(command);
}

} // namespace cptrace::cli
