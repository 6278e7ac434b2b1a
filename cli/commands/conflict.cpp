#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/inquiry_arguments.hpp>
#include <cptrace/viewers/export/result_remarks.hpp>
#include <cptrace/viewers/json/diagnosis_json.hpp>
#include <cptrace/viewers/terminal/conflict_view.hpp>
#include <cptrace/workflows/conflict/conflict.hpp>
#include <cptrace/workflows/scripts/script_questions.hpp>

namespace cptrace::cli {
namespace {

struct ConflictArguments : InquiryArguments {
    std::vector<std::string> hard;
    std::vector<std::string> soft;
    std::optional<std::uint64_t> tradeoffs;
    bool lines_only = false;
    std::vector<std::string> assumed;
    std::string better_than;
    std::optional<std::uint64_t> conflicts;
};

Exit conflict(const ConflictArguments& arguments, Console& console) {
    ConsoleInquiry inquiry(arguments, console);
    const InquiryRequest& asked = inquiry.request();
    ConflictRequest request{.model = asked.model,
                            .backend = asked.backend,
                            .hard = arguments.hard,
                            .soft = arguments.soft,
                            .stop = asked.stop,
                            .assumed = arguments.assumed,
                            .better_than = arguments.better_than,
                            .traces = asked.traces};
    ConflictOptions& options = request.options;
    options.most_tradeoffs = arguments.tradeoffs.value_or(options.most_tradeoffs);
    options.most_conflicts = arguments.conflicts == 0 ? SIZE_MAX : arguments.conflicts.value_or(1);
    options.checks = asked.checks;
    options.in_detail = !arguments.lines_only;
    options.time_limit = asked.time_limit == 0
                             ? Inquiry::unlimited
                             : ModelSolver::Duration(static_cast<double>(asked.time_limit) / 1000);
    options.on_progress = asked.on_progress;
    ScriptModel* const script = inquiry.script(ScriptModel::Choice::infeasible);
    const ModelConflict found =
        script != nullptr ? find_conflict(*script, request) : find_conflict(request);
    if (arguments.json) {
        console.print(json::render_conflict(found) + "\n");
    } else if (arguments.wants_remarks()) {
        console.print(exports::remarks_text(exports::remarks_on(found, found.model),
                                            arguments.format,
                                            {found.stopped_by().empty(), found.stopped_by()}));
    }
    inquiry.show(terminal::conflict_document(found, found.model), "Conflict");
    return Exit::done;
}

} // namespace

void add_conflict(CommandLine& line) {
    auto [command, arguments] = line.add({"conflict", Group::everyday,
                                          "Find a minimal set of constraints that has no solution",
                                          "cptrace conflict model.mzn data.dzn --hard 6..9"},
                                         conflict);
    command.texts("--assume", arguments.assumed, "EXPR", "Tell why this cannot hold as well");
    command.text("--better-than", arguments.better_than, "N",
                 "Tell why the objective cannot beat N");
    command.count("--conflicts", arguments.conflicts, "N",
                  "List up to N conflicts (default 1; 0 is all)");
    command.texts("--hard", arguments.hard, "WHICH",
                  "Never blame these constraints: a name, a line, 6..9 or rules.mzn:6");
    command.texts("--soft", arguments.soft, "WHICH", "Blame only these constraints");
    command.count("--tradeoffs", arguments.tradeoffs, "N",
                  "List at most N ways to get a solution (default 5)");
    command.flag("--lines-only", arguments.lines_only,
                 "Do not narrow it to loop instances, look for causes or try wider domains");
    arguments.add_to(command);
    arguments.add_script_to(command, line);
    arguments.add_format_to(command);
}

} // namespace cptrace::cli
