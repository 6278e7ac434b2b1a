#include <cptrace/workflows/rules/generation.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/rules/tables/csv.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace {
namespace {

rules::NamedRules rules_of(const std::string& file, const GenerationRequest& request) {
    rules::CsvTable read = rules::read_table(file);
    std::ranges::for_each(read.notes, request.on_note);
    const std::string name =
        request.name.empty() ? std::filesystem::path(file).stem().string() : request.name;
    rules::NamedRules made{rules::constraint_name(name), std::move(read.table)};
    try {
        made.rules = generate_rules(made.table, request.kind,
                                    request.max_premise.value_or(rules::most_columns));
        if (request.drop_redundant) {
            made.rules = without_redundant(made.table, std::move(made.rules));
        }
    } catch (const Error& error) {
        throw Error(
            fmt::format("{}: {}. Ask for fewer with --max-premise{}.", file, error.what(),
                        request.kind == rules::RuleKind::equality ? "" : ", or --kind equality"));
    }
    return made;
}

} // namespace

GeneratedProgram generate_program(const GenerationRequest& request) {
    if (!request.name.empty() && request.tables.size() > 1) {
        throw Error("--name is for one table. Several take the names of their files.");
    }
    GeneratedProgram program;
    for (const std::string& file : request.tables) {
        const std::string name = program.constraints.emplace_back(rules_of(file, request)).name;
        if (std::ranges::count(program.constraints, name, &rules::NamedRules::name) > 1) {
            throw Error(fmt::format("{}: an earlier table is called {} too", file, name));
        }
    }
    program.text = chr_program(program.constraints, request.kind);
    return program;
}

} // namespace cptrace
