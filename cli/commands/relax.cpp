#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/inquiry_arguments.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/viewers/json/inquiry_json.hpp>
#include <cptrace/viewers/terminal/relax_view.hpp>
#include <cptrace/workflows/relax/relax.hpp>

#include <cmath>
#include <cptrace/workflows/scripts/script_questions.hpp>

namespace cptrace::cli {
namespace {

struct RelaxArguments : InquiryArguments {
    std::vector<std::string> hard;
    std::vector<std::string> soft;
    std::string cuts = "A3";
    std::string threshold;
};

Exit relax_model(const RelaxArguments& arguments, Console& console) {
    const std::optional<double> threshold = number_in<double>(arguments.threshold);
    if (!arguments.threshold.empty() && !(threshold && std::isfinite(*threshold))) {
        throw Error("--threshold: " + arguments.threshold + " is no number");
    }
    ConsoleInquiry inquiry(arguments, console);
    const RelaxRequest request{inquiry.request(), arguments.hard, arguments.soft,
                               chosen<CutAlgorithm>(cut_algorithm_names, arguments.cuts),
                               threshold};
    ScriptModel* const script = inquiry.script(ScriptModel::Choice::infeasible);
    const RelaxResult result = script != nullptr ? relax(*script, request) : relax(request);
    if (arguments.json) {
        console.print(json::render_relax(result) + "\n");
    }
    inquiry.show(terminal::relax_document(result), "Relax");
    inquiry.save(!result.relaxations.empty() ? result.relaxations[0].solution
                 : result.soft               ? result.soft->best.solution
                                             : FoundSolution());
    return Exit::done;
}

} // namespace

void add_relax(CommandLine& line) {
    auto [command, arguments] =
        line.add({"relax", Group::everyday, "Find the smallest concessions that give a solution",
                  "cptrace relax model.mzn data.dzn --hard 6..9"},
                 relax_model);
    command.texts("--hard", arguments.hard, "WHICH",
                  "These must not give: a constraint's or a variable's name, a line, or 6..9");
    command.texts("--soft", arguments.soft, "WHICH", "Only these may give");
    command.choice("--cuts", arguments.cuts,
                   {cut_algorithm_names.begin(), cut_algorithm_names.end()},
                   "For ratings: A1 and A2 stop within 0.1, and A3 (default) is exact");
    command.text("--threshold", arguments.threshold, "LEVEL",
                 "Offer trade-offs where a wish takes the level or the cost past this");
    arguments.add_to(command);
    arguments.add_script_to(command, line);
    arguments.add_solution_file_to(command);
}

} // namespace cptrace::cli
