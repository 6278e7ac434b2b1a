// Compiles CHR rules, and plans how each active constraint finds its partners.
#pragma once

#include <cptrace/solvers/rules/program/compiler.hpp>

namespace cptrace::rules {

[[nodiscard]] bool is_rule(const Workshop& workshop, Term term);

/// Adds the rule and its occurrences to the program. Throws Fault.
void compile_rule(Workshop& workshop, const Sentence& sentence, std::uint32_t file);

/// After the last rule: chains each constraint's occurrences, and lays out the store.
void finish_rules(Program& program);

} // namespace cptrace::rules
