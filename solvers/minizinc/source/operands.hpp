// The parts of an expression that have values worth showing, and those that may have none.
#pragma once

#include <cptrace/solvers/minizinc/source/token_text.hpp>

namespace cptrace::flatzinc {

/// Names with their indices, lists, and sums and the like, in the order of the text. None of them
/// uses a name that the expression itself declares.
[[nodiscard]] std::vector<Tokens> operands_in(const TokenText& text, Tokens part);

/// An array access or a division. MiniZinc takes a comparison with an undefined part as false.
struct PartialExpression {
    bool is_division = false;
    Tokens place;
    /// MiniZinc that says that it is defined, for every value of any loop around it in the
    /// expression. It needs `definedness_items`.
    std::string guard;
};

inline constexpr std::string_view definedness_items =
    "predicate cptrace_within(var int: i, set of int: s) = i in s; "
    "predicate cptrace_within(var opt int: i, set of int: s) = true; "
    "predicate cptrace_within(set of int: i, set of int: s) = true; "
    "predicate cptrace_truth(var bool: b) = b; ";

/// Inner ones come first. It does not look into an `if`, a `let` or an inner condition.
[[nodiscard]] std::vector<PartialExpression> partial_expressions_in(const TokenText& text,
                                                                    Tokens part);

} // namespace cptrace::flatzinc
