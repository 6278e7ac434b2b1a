// Recognises the forms of a MiniZinc expression by its tokens.
#pragma once

#include <cptrace/solvers/minizinc/source/token_text.hpp>

#include <optional>

namespace cptrace::flatzinc {

struct SourceComparison {
    Tokens left;
    Tokens sign;
    Tokens right;
    /// One of `<`, `<=`, `>`, `>=`, `=`, `!=` and `in`.
    std::string_view relation;
};

struct SourceCall {
    /// The position of the function's name.
    std::size_t name = 0;
    std::vector<Tokens> arguments;
};

struct SourceBranches {
    std::vector<Tokens> conditions;
    std::vector<Tokens> results;
};

/// Without the brackets and the annotations around it.
[[nodiscard]] Tokens bare_expression(const TokenText& text, Tokens part);

/// The end of the name, literal, call or bracket that starts here, with its indices and fields.
[[nodiscard]] std::size_t end_of_operand(const TokenText& text, std::size_t at);

/// Whether it is a name that a model may declare.
[[nodiscard]] bool is_identifier(const TokenText& text, std::size_t at);

/// Each of these takes a whole expression, and gives nothing unless it has that form.

[[nodiscard]] std::optional<SourceComparison> comparison_in(const TokenText& text, Tokens part);
[[nodiscard]] std::optional<SourceCall> call_in(const TokenText& text, Tokens part);
[[nodiscard]] std::optional<SourceBranches> branches_in(const TokenText& text, Tokens part);
/// What follows the `in` of a `let`.
[[nodiscard]] std::optional<Tokens> let_body_in(const TokenText& text, Tokens part);
/// What an implication requires if its condition holds.
[[nodiscard]] std::optional<Tokens> consequence_in(const TokenText& text, Tokens part);
/// The argument of `redundant_constraint` and the like.
[[nodiscard]] std::optional<Tokens> marked_constraint_in(const TokenText& text, Tokens part);

} // namespace cptrace::flatzinc
