#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/inquiry_arguments.hpp>
#include <cptrace/viewers/json/inquiry_json.hpp>
#include <cptrace/viewers/terminal/repair_view.hpp>
#include <cptrace/workflows/repair/repair.hpp>

namespace cptrace::cli {
namespace {

struct RepairArguments : InquiryArguments {
    std::string old;
    bool ignore_unknown = false;
    std::vector<std::string> variables;
    std::string method = "exact";
    std::optional<std::uint64_t> budget;
    std::optional<std::uint64_t> limit;
};

Exit repair_solution(const RepairArguments& arguments, Console& console) {
    constexpr std::uint64_t usual_limit = 20;
    const ConsoleInquiry inquiry(arguments, console);
    RepairRequest request{inquiry.request(), arguments.old, arguments.ignore_unknown,
                          arguments.variables, arguments.method == "bounded"};
    request.budget = static_cast<unsigned>(
        std::clamp<std::uint64_t>(arguments.budget.value_or(request.budget), 1, UINT32_MAX));
    const Repair result = repair(request);
    if (arguments.json) {
        console.print(json::render_repair(result) + "\n");
    }
    inquiry.show(terminal::repair_document(result, arguments.limit.value_or(usual_limit)),
                 "Repair");
    inquiry.save(result.solution);
    return Exit::done;
}

} // namespace

void add_repair(CommandLine& line) {
    auto [command, arguments] =
        line.add({"repair", Group::everyday, "Find the solution that is nearest to an old one",
                  "cptrace repair model.mzn new.dzn --from old.dzn --save-solution next.dzn"},
                 repair_solution);
    command.text("--from", arguments.old, "FILE",
                 "The old solution: .dzn, .json, MiniZinc's output or a trace", true);
    command.flag("--ignore-unknown", arguments.ignore_unknown,
                 "Pass over names that are no variables of the model");
    command.texts("--vars", arguments.variables, "NAMES",
                  "Count changes only in these variables and arrays");
    command.choice("--method", arguments.method, {"exact", "bounded"},
                   "bounded is for large problems, and proves nothing");
    command.count("--budget", arguments.budget, "N",
                  "The bounded search tries N values for each variable (default 5)");
    command.count("--limit", arguments.limit, "N", "Show N changes (default 20; 0 is all)");
    arguments.add_to(command);
    arguments.add_solution_file_to(command);
}

} // namespace cptrace::cli
