#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/workflows/rules/generation.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

const std::vector<std::string> rule_kinds{"equality", "membership"};

struct GenerateArguments : GenerationRequest {
    std::string kind_name = "membership";
    std::string output;
    bool json = false;
};

std::string counts_text(const rules::NamedRules& made, const std::string& kind) {
    const rules::RuleCounts counts = count_rules(made.table, made.rules);
    return fmt::format("{}/{}: {} from {}, with {}", made.name, made.table.columns().size(),
                       terminal::counted(counts.rules, kind + " rule"),
                       terminal::counted(made.table.rows().size(), "row"),
                       terminal::counted(counts.conclusions, "conclusion"));
}

json::Json counts_json(const GenerateArguments& arguments, const GeneratedProgram& program) {
    rules::RuleCounts total;
    json::Json each = json::Json::array();
    for (const rules::NamedRules& made : program.constraints) {
        const rules::RuleCounts counts = count_rules(made.table, made.rules);
        total = {total.rules + counts.rules, total.conclusions + counts.conclusions};
        each.push_back({{"file", arguments.tables.at(each.size())},
                        {"name", made.name},
                        {"arity", made.table.columns().size()},
                        {"tuples", made.table.rows().size()},
                        {"rules", counts.rules},
                        {"conclusions", counts.conclusions}});
    }
    return {{"kind", arguments.kind_name},
            {"rules", total.rules},
            {"conclusions", total.conclusions},
            {"tables", each}};
}

Exit generate(const GenerateArguments& arguments, Console& console) {
    for (const std::string& file : arguments.tables) {
        require_other_file(arguments.output, file, "a table too");
    }
    GenerationRequest request = arguments;
    request.kind = chosen<rules::RuleKind>(rule_kinds, arguments.kind_name);
    request.on_note = [&](const std::string& note) { console.message("cptrace: " + note); };
    const GeneratedProgram program = generate_program(request);
    const bool to_file = !arguments.output.empty() && !is_standard_output(arguments.output);
    if (to_file) {
        write_file(arguments.output, program.text);
    }
    if (arguments.json) {
        json::Json result = counts_json(arguments, program);
        result["program"] = json::known(!to_file, program.text);
        // Generation either finishes or fails.
        result.update(json::standing_of({.complete = true}));
        console.print(json::json_text(result) + "\n");
        return Exit::done;
    }
    for (const rules::NamedRules& made : program.constraints) {
        console.message(counts_text(made, arguments.kind_name));
    }
    console.print(to_file ? "" : program.text);
    return Exit::done;
}

} // namespace

void add_rules_generate(CommandLine& line) {
    auto [command, arguments] = line.add(
        {"rules generate", Group::rules, "Write the minimal rules of a table as a CHR program",
         "cptrace rules generate adder.csv --kind equality -o adder.pl"},
        generate);
    command.texts("table", arguments.tables, "FILE",
                  "A CSV file with a header, for each constraint");
    command.choice("--kind", arguments.kind_name, rule_kinds,
                   "Premises fix variables, or keep them in sets (default)");
    command.count("--max-premise", arguments.max_premise, "N",
                  "Only rules with at most N conditions");
    command.flag("--drop-redundant", arguments.drop_redundant,
                 "Leave out what the other rules imply");
    command.text("--name", arguments.name, "NAME", "Of the constraint (default: that of the file)");
    command.text("-o,--output", arguments.output, "FILE", "The program (default: standard output)");
    command.flag("--json", arguments.json, "Print one JSON object, with the counts");
}

} // namespace cptrace::cli
