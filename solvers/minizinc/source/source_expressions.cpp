#include <cptrace/solvers/minizinc/source/source_expressions.hpp>

namespace cptrace::flatzinc {
namespace {

/// The relation that starts at a token, and its number of tokens.
std::pair<std::string_view, std::size_t> relation_at(const TokenText& text, std::size_t at) {
    const std::string_view first = text.word(at);
    const std::string_view second = text.adjoins(at) ? text.word(at + 1) : "";
    const std::string_view before = text.adjoins(at - 1) ? text.word(at - 1) : "";
    // These are parts of `<>`, `..<`, `<..`, `~=` and `~!=`.
    if ((first == "<" && (second == ">" || second == ".." || before == "..")) ||
        (first == ">" && before == "<") || before == "~" || (first == "=" && before == "!")) {
        return {};
    }
    if (second == "=" && text.is(at, {"<", ">", "!", "="})) {
        return {first == "<" ? "<=" : first == ">" ? ">=" : first == "!" ? "!=" : "=", 2};
    }
    if (text.is(at, {"≤", "≥", "≠"})) {
        return {first == "≤" ? "<=" : first == "≥" ? ">=" : "!=", 1};
    }
    return {text.is(at, {"<", ">", "=", "in"}) ? first : "", 1};
}

} // namespace

std::size_t end_of_operand(const TokenText& text, std::size_t at) {
    std::size_t end = text.after(at);
    while (text.is(end, {"(", "[", "."})) {
        end = text.word(end) == "." ? end + 2 : text.after(end);
    }
    return end;
}

Tokens bare_expression(const TokenText& text, Tokens part) {
    while (true) {
        part = text.without_brackets(part);
        const std::size_t operand = end_of_operand(text, part.first);
        std::size_t end = operand;
        while (end < part.end && text.word(end) == "::") {
            end = end_of_operand(text, end + 1);
        }
        if (end == operand || end != part.end) {
            return part;
        }
        part.end = operand;
    }
}

bool is_identifier(const TokenText& text, std::size_t at) {
    return text.is_name(at) &&
           !text.is(at, {"array",  "constraint", "default", "diff",     "div",   "else",
                         "elseif", "endif",      "false",   "if",       "in",    "intersect",
                         "let",    "list",       "mod",     "not",      "of",    "subset",
                         "then",   "superset",   "symdiff", "true",     "union", "where",
                         "xor",    "minimize",   "output",  "maximize", "var",   "any"});
}

std::optional<SourceComparison> comparison_in(const TokenText& text, Tokens part) {
    if (text.find(part, {"<->", "->", "<-", "\\/", "xor", "/\\", "let", "∧", "∨", "→", "←", "↔",
                         "⊻"}) < part.end) {
        return std::nullopt;
    }
    std::optional<SourceComparison> found;
    for (std::size_t at = part.first + 1; at + 1 < part.end; at = text.after(at)) {
        if (at < text.after(part.first)) {
            at = text.after(part.first) - 1;
            continue;
        }
        // `in` binds more tightly than the others.
        if (const auto [relation, length] = relation_at(text, at);
            !relation.empty() && (!found || found->relation == "in")) {
            found = {{part.first, at}, {at, at + length}, {at + length, part.end}, relation};
        }
    }
    return found;
}

std::optional<SourceCall> call_in(const TokenText& text, Tokens part) {
    if (!is_identifier(text, part.first) || text.word(part.first + 1) != "(" ||
        text.after(part.first + 1) != part.end) {
        return std::nullopt;
    }
    return SourceCall{part.first, text.split({part.first + 2, part.end - 1}, {","})};
}

std::optional<SourceBranches> branches_in(const TokenText& text, Tokens part) {
    if (text.word(part.first) != "if" || text.after(part.first) != part.end) {
        return std::nullopt;
    }
    SourceBranches branches;
    for (const Tokens piece :
         text.split({part.first + 1, part.end - 1}, {"elseif", "then", "else"})) {
        (text.word(piece.end) == "then" ? branches.conditions : branches.results).push_back(piece);
    }
    return branches;
}

std::optional<Tokens> let_body_in(const TokenText& text, Tokens part) {
    const std::size_t in = text.after(part.first + 1);
    return text.word(part.first) == "let" && text.word(in) == "in" && in + 1 < part.end
               ? std::optional(Tokens{in + 1, part.end})
               : std::nullopt;
}

std::optional<Tokens> consequence_in(const TokenText& text, Tokens part) {
    const Tokens head{part.first, text.find(part, {"let"})};
    const std::size_t arrow = text.find(head, {"->", "→"});
    const bool is_simple = text.find(head, {"<->", "↔", "<-", "←"}) == head.end &&
                           text.find({arrow + 1, head.end}, {"->", "→"}) == head.end;
    return arrow < head.end && is_simple ? std::optional(Tokens{arrow + 1, part.end})
                                         : std::nullopt;
}

std::optional<Tokens> marked_constraint_in(const TokenText& text, Tokens part) {
    return call_in(text, part) && text.is(part.first, {"redundant_constraint", "implied_constraint",
                                                       "symmetry_breaking_constraint"})
               ? std::optional(Tokens{part.first + 2, part.end - 1})
               : std::nullopt;
}

} // namespace cptrace::flatzinc
