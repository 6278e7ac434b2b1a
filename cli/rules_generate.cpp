#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/rules/tables/chr_text.hpp>
#include <cptrace/solvers/rules/tables/csv.hpp>
#include <cptrace/tracer/output_file.hpp>
#include <cptrace/viewers/json/parts.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

const std::vector<std::string> rule_kinds{"equality", "membership"};

struct GenerateArguments {
    std::vector<std::string> tables;
    std::string kind = "membership";
    std::optional<std::uint64_t> max_premise;
    bool drop_redundant = false;
    std::string name;
    std::string output;
    bool json = false;
};

rules::NamedRules rules_of(const std::string& file, const GenerateArguments& arguments,
                           Console& console) {
    require_other_file(arguments.output, file, "a table too");
    rules::CsvTable read = rules::read_table(file);
    for (const std::string& note : read.notes) {
        console.message("cptrace: " + note);
    }
    rules::NamedRules made{rules::constraint_name(arguments.name.empty()
                                                      ? std::filesystem::path(file).stem().string()
                                                      : arguments.name),
                           std::move(read.table)};
    try {
        made.rules = generate_rules(made.table, chosen<rules::RuleKind>(rule_kinds, arguments.kind),
                                    arguments.max_premise.value_or(rules::most_columns));
        if (arguments.drop_redundant) {
            made.rules = without_redundant(made.table, std::move(made.rules));
        }
    } catch (const Error& error) {
        throw Error(fmt::format("{}: {}. Ask for fewer with --max-premise{}.", file, error.what(),
                                arguments.kind == "equality" ? "" : ", or --kind equality"));
    }
    return made;
}

Exit generate(const GenerateArguments& arguments, Console& console) {
    if (!arguments.name.empty() && arguments.tables.size() > 1) {
        throw Error("--name is for one table. Several take the names of their files.");
    }
    std::vector<rules::NamedRules> all;
    rules::RuleCounts total;
    json::Json each = json::Json::array();
    for (const std::string& file : arguments.tables) {
        const rules::NamedRules& made = all.emplace_back(rules_of(file, arguments, console));
        if (std::ranges::count(all, made.name, &rules::NamedRules::name) > 1) {
            throw Error(fmt::format("{}: an earlier table is called {} too", file, made.name));
        }
        const rules::RuleCounts counts = count_rules(made.table, made.rules);
        total = {total.rules + counts.rules, total.conclusions + counts.conclusions};
        each.push_back({{"file", file},
                        {"name", made.name},
                        {"arity", made.table.columns().size()},
                        {"tuples", made.table.rows().size()},
                        {"rules", counts.rules},
                        {"conclusions", counts.conclusions}});
        if (!arguments.json) {
            console.message(fmt::format("{}/{}: {} from {}, with {}", made.name,
                                        made.table.columns().size(),
                                        terminal::counted(counts.rules, arguments.kind + " rule"),
                                        terminal::counted(made.table.rows().size(), "row"),
                                        terminal::counted(counts.conclusions, "conclusion")));
        }
    }
    const std::string program =
        chr_program(all, chosen<rules::RuleKind>(rule_kinds, arguments.kind));
    const bool to_file = !arguments.output.empty() && !is_standard_output(arguments.output);
    if (to_file) {
        OutputFile file(arguments.output);
        file.write(program);
        file.commit();
    }
    if (arguments.json) {
        console.print(json::json_text({{"kind", arguments.kind},
                                       {"rules", total.rules},
                                       {"conclusions", total.conclusions},
                                       {"tables", each},
                                       {"program", json::known(!to_file, program)}}) +
                      "\n");
    } else if (!to_file) {
        console.print(program);
    }
    return Exit::done;
}

} // namespace

void add_rules_generate(CommandLine& line) {
    auto [command, arguments] =
        line.add("rules generate", "Write the minimal rules of a table as a CHR program",
                 "cptrace rules generate adder.csv --kind equality -o adder.pl", generate);
    command.texts("table", arguments.tables, "FILE",
                  "A CSV file with a header, for each constraint");
    command.choice("--kind", arguments.kind, rule_kinds,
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
