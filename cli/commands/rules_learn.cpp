#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/reporting.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/workflows/rules/learning.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

struct LearnArguments : LearningRequest {
    std::vector<std::string> templates;
    std::optional<std::uint64_t> seed;
    std::string from;
    std::string output;
    bool json = false;
};

std::string learned_text(const LearnedPredicate& made, const std::string& from) {
    std::string text =
        fmt::format("{}/{}: {} from {}, with {} lost\n", made.name, made.columns.size(),
                    terminal::counted(made.rules.size(), "rule"),
                    terminal::counted(made.tuples, "row"), made.lost_tuples);
    for (const rules::BoundsRule& rule : made.rules) {
        text += "  " + describe(rule, made.columns) + "\n";
    }
    const std::string boxes =
        fmt::format("{} {}, kept out of the training", terminal::counted(made.test_boxes, "sample"),
                    from.empty() ? "of random domains" : "of the domains in " + from);
    return text + (made.pruning_share
                       ? fmt::format("They prune {} as much as bounds consistency, on {}.",
                                     terminal::percent(*made.pruning_share), boxes)
                       : "Their pruning is not known: there is nothing to prune in " + boxes + ".");
}

json::Json learned_json(const LearnedPredicate& made) {
    json::Json formulas = json::Json::array();
    for (const rules::BoundsRule& rule : made.rules) {
        formulas.push_back({{"column", made.columns[rule.column]},
                            {"bound", rule.end == rules::End::min ? "min" : "max"},
                            {"template", rules::template_names.at(number(rule.terms[0].form))},
                            {"text", describe(rule, made.columns)}});
    }
    return {{"name", made.name},
            {"tuples", made.tuples},
            {"rules", made.rules.size()},
            {"formulas", formulas},
            {"lost_tuples", made.lost_tuples},
            {"pruning_share",
             json::known(made.pruning_share.has_value(), made.pruning_share.value_or(0))},
            {"training_boxes", made.training_boxes},
            {"test_boxes", made.test_boxes}};
}

Exit learn(const LearnArguments& arguments, Console& console) {
    require_other_file(arguments.output, arguments.table, "the table too");
    LearningRequest request = arguments;
    std::optional<Session> session;
    if (!arguments.from.empty()) {
        require_other_file(arguments.output, arguments.from, "the trace too");
        request.trace = &session.emplace(arguments.from, session_options(console));
    }
    if (!arguments.templates.empty()) {
        request.options.templates.clear();
    }
    for (const std::string& name : arguments.templates) {
        request.options.templates.push_back(chosen<rules::Template>(rules::template_names, name));
    }
    request.options.seed = arguments.seed.value_or(0);
    request.options.on_progress = [&](std::size_t done, std::size_t all) {
        console.progress(fmt::format("Learning bound {} of {}", done + 1, all));
    };
    request.on_note = [&](const std::string& note) { console.message("cptrace: " + note); };
    const LearnedPredicate made = learn_predicate(request);
    console.end_progress();
    const bool to_file = !arguments.output.empty() && !is_standard_output(arguments.output);
    if (to_file) {
        write_file(arguments.output, made.text);
    }
    if (arguments.json) {
        json::Json result = learned_json(made);
        result["predicate"] = json::known(!to_file, made.text);
        result.update(json::standing_of({.complete = !session || session->damage().empty()}));
        console.print(json::json_text(result) + "\n");
    } else {
        console.message(learned_text(made, arguments.from));
        console.print(to_file ? "" : made.text);
    }
    return session ? report_damage(*session, console) : Exit::done;
}

} // namespace

void add_rules_learn(CommandLine& line) {
    auto [command, arguments] =
        line.add({"rules learn", Group::rules, "Learn a cheap propagator for a table of integers",
                  "cptrace rules learn cone.csv --from run.cptrace -o cone.mzn"},
                 learn);
    command.text("table", arguments.table, "FILE", "A CSV file with a header");
    command.text("--from", arguments.from, "FILE", "Train on the domains in this full trace");
    command.choices("--template", arguments.templates,
                    {rules::template_names.begin(), rules::template_names.end()}, "LIST",
                    "Of linear, rational and steps (default: the best for each bound)");
    command.count("-r,--random-seed", arguments.seed, "N", "The seed (default 0)");
    command.text("--name", arguments.name, "NAME", "Of the predicate (default: that of the file)");
    command.text("-o,--output", arguments.output, "FILE",
                 "The MiniZinc predicate (default: standard output)");
    command.flag("--json", arguments.json, "Print one JSON object");
}

} // namespace cptrace::cli
