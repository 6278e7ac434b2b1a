// The predicates that every program has.
#pragma once

#include <cptrace/solvers/rules/program/program.hpp>

namespace cptrace::rules {

/// Those that are written in C++. Each is given resolved arguments, and succeeds at most once.
[[nodiscard]] std::vector<BuiltinEntry> builtins();
/// The ones among them that read and write text.
[[nodiscard]] std::vector<BuiltinEntry> text_builtins();
/// Those that are written in Prolog.
[[nodiscard]] std::string_view built_in_clauses();

using Arguments = const Term*;

// For built-ins. They throw Fault.

[[noreturn]] void refuse_argument(const Machine& machine, std::string_view needed, Term given);
[[nodiscard]] std::int64_t integer_argument(const Machine& machine, Term term);
[[nodiscard]] std::vector<Term> list_argument(Machine& machine, Term term);

} // namespace cptrace::rules
