#include <cptrace/analyzers/conflict/conflict.hpp>
#include <cptrace/analyzers/conflict/subsets.hpp>
#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/edited_model.hpp>
#include <cptrace/cli/interrupts.hpp>
#include <cptrace/cli/solve_arguments.hpp>
#include <cptrace/viewers/json/diagnosis_json.hpp>
#include <cptrace/viewers/terminal/conflict_view.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

struct ConflictArguments : SolveArguments {
    std::vector<std::string> hard;
    std::vector<std::string> soft;
    std::optional<std::uint64_t> tradeoffs;
    bool lines_only = false;
};

Members listed_items(const std::vector<ModelPiece>& items, const std::string& option,
                     const std::vector<std::string>& names) try {
    Members found;
    for (const std::string& name : names) {
        found = united(found, items_named(items, name));
    }
    return found;
} catch (const Error& error) {
    throw Error(fmt::format("{}: {}", option, error.what()));
}

Members hard_items(const ConflictArguments& arguments, const std::vector<ModelPiece>& items) {
    const Members hard = listed_items(items, "--hard", arguments.hard);
    const Members soft = listed_items(items, "--soft", arguments.soft);
    return soft.empty() ? hard : united(hard, without(first_positions(items.size()), soft));
}

Exit conflict(const ConflictArguments& arguments, Console& console) {
    constexpr double no_limit = 1e9;
    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    EditedModel model(arguments.with_parameter_files(console).request(), stop);
    ConflictOptions options{hard_items(arguments, model.items())};
    options.most_tradeoffs = arguments.tradeoffs.value_or(options.most_tradeoffs);
    options.checks = !arguments.no_check;
    options.in_detail = !arguments.lines_only;
    if (const std::optional<std::uint64_t> limit = arguments.time_limit) {
        options.time_limit =
            ModelSolver::Duration(*limit == 0 ? no_limit : static_cast<double>(*limit) / 1000);
    }
    options.stopped = [&stop] { return stop.load(); };
    options.on_progress = [&](const std::string& doing) {
        console.progress(doing + ". Ctrl-C gives the result so far.");
    };
    const Conflict found = find_conflict(model, options);
    console.end_progress();
    console.print(arguments.json ? json::render_conflict(found) + "\n"
                                 : terminal::render_conflict(found, model.name(), console.style()));
    return Exit::done;
}

} // namespace

void add_conflict(CommandLine& line) {
    auto [command, arguments] =
        line.add("conflict", "Find a minimal set of constraints that has no solution",
                 "cptrace conflict model.mzn data.dzn --hard 6..9", conflict);
    arguments.add_model_to(command);
    command.choice("--solver", arguments.solver, {"gecode"}, "The solver");
    command.texts("--hard", arguments.hard, "WHICH",
                  "Never blame these constraints: a name, a line, 6..9 or rules.mzn:6");
    command.texts("--soft", arguments.soft, "WHICH", "Blame only these constraints");
    command.count("--tradeoffs", arguments.tradeoffs, "N",
                  "List at most N ways to get a solution (default 5)");
    command.flag("--lines-only", arguments.lines_only,
                 "Do not narrow it to loop instances, or try wider domains");
    command.count("--time-limit", arguments.time_limit, "MS",
                  "Give the best set so far after this long (default 60000; 0 is no limit)");
    arguments.add_check_to(command);
}

} // namespace cptrace::cli
