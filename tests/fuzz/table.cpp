// Fuzzes the reader of CSV tables, and the generating and learning of rules.
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/rules/tables/chr_text.hpp>
#include <cptrace/solvers/rules/tables/csv.hpp>
#include <cptrace/solvers/rules/tables/learning/learner.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
    using namespace cptrace::rules;
    NamedRules made{"t", parse_table(std::string(data, data + size), "t.csv").table};
    const RuleKind kind = made.table.rows().size() < 8 ? RuleKind::membership : RuleKind::equality;
    made.rules = without_redundant(made.table, generate_rules(made.table, kind, 2));
    (void)chr_program({&made, 1}, kind);
    const NumberTable numbers = parse_number_table(std::string(data, data + size), "t.csv").table;
    if (numbers.arity() <= 4 && learn_rules(numbers, {.boxes = {numbers.hull()}}).lost_tuples > 0) {
        __builtin_trap();
    }
    return 0;
} catch (const cptrace::Error&) {
    return 0;
}
