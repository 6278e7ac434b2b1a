#include <cptrace/solvers/minizinc/source/operands.hpp>

#include <cptrace/solvers/minizinc/source/loops.hpp>
#include <cptrace/solvers/minizinc/source/model_outline.hpp>
#include <cptrace/solvers/minizinc/source/source_expressions.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

namespace cptrace::flatzinc {
namespace {

Tokens inside_of(const TokenText& text, std::size_t open) {
    return {open + 1, text.after(open) - 1};
}

void add_operands(const TokenText& text, Tokens part, unsigned nesting,
                  std::vector<Tokens>& found) {
    for (std::size_t at = part.first; at < part.end && nesting < max_outline_nesting;) {
        const bool is_name = is_identifier(text, at);
        const bool is_call = is_name && text.word(at + 1) == "(";
        std::size_t end = is_name || text.is(at, {"(", "["})
                              ? std::min(part.end, end_of_operand(text, at))
                              : text.after(at);
        if (text.word(at) == "let") {
            return;
        }
        if (text.word(at) == "::") {
            end = end_of_operand(text, at + 1);
        } else if (is_call ? text.is(at, {"sum", "product", "min", "max", "abs", "card"})
                           : is_name || text.word(at) == "[") {
            found.push_back({at, end});
            if (is_call && text.after(at + 1) == end && !loop_at(text, at)) {
                add_operands(text, inside_of(text, at + 1), nesting + 1, found);
            }
        } else if (is_call ? text.after(at + 1) == end : text.word(at) == "(") {
            add_operands(text, inside_of(text, is_call ? at + 1 : at), nesting + 1, found);
        }
        at = end;
    }
}

/// Such as `forall (i in 1..n where i > 1) `.
std::string head_of(const TokenText& text, const Loop& loop) {
    std::vector<std::string> generators;
    for (const Loop::Index& index : loop.indices) {
        generators.push_back(fmt::format("{} {} {}", index.name, index.is_assigned ? "=" : "in",
                                         text.whole_text(index.range)));
        const char* word = " where (";
        for (const Tokens condition : index.conditions) {
            generators.back() += std::exchange(word, " /\\ (") + text.whole_text(condition) + ")";
        }
    }
    return fmt::format("forall ({}) ", fmt::join(generators, ", "));
}

/// Empty if it has no index that could be outside the array.
std::string index_guard(const TokenText& text, std::size_t name) {
    const std::vector<Tokens> indices = text.split(inside_of(text, name + 1), {","});
    std::vector<std::string> tests;
    for (std::size_t at = 0; at < indices.size(); ++at) {
        if (text.find(indices[at], {".."}) == indices[at].end) {
            tests.push_back(fmt::format(
                "cptrace_within({}, index_set{}({}))", text.whole_text(indices[at]),
                indices.size() == 1 ? "" : fmt::format("_{}of{}", at + 1, indices.size()),
                text.word(name)));
        }
    }
    return fmt::format("{}", fmt::join(tests, " /\\ "));
}

void add_partial(const TokenText& text, Tokens part, unsigned nesting,
                 std::vector<PartialExpression>& found) {
    // What is undefined makes only the nearest condition false.
    if (nesting > 0 &&
        (comparison_in(text, part) ||
         text.find(part, {"/\\", "\\/", "->", "<-", "<->", "not", "xor"}) < part.end)) {
        return;
    }
    std::size_t operand = part.first;
    for (std::size_t at = part.first; at < part.end && nesting < max_outline_nesting;) {
        std::size_t end = text.after(at);
        if (text.word(at) == "let") {
            return;
        }
        if (const std::optional<Loop> loop = loop_at(text, at)) {
            const std::size_t first = found.size();
            add_partial(text, loop->body, nesting + 1, found);
            for (PartialExpression& each : std::span(found).subspan(first)) {
                each.guard = head_of(text, *loop) + "(" + each.guard + ")";
            }
            end = loop->whole.end;
            operand = at;
        } else if (is_identifier(text, at) && text.word(at + 1) == "[" &&
                   text.word(at - 1) != ".") {
            end = text.after(at + 1);
            operand = at;
            add_partial(text, inside_of(text, at + 1), nesting + 1, found);
            if (std::string guard = index_guard(text, at); !guard.empty()) {
                found.push_back({false, {at, end}, std::move(guard)});
            }
        } else if (text.is(at, {"div", "mod", "/"}) && !text.is(at + 1, {"-", "+", "let"})) {
            const Tokens divisor{at + 1, std::min(part.end, end_of_operand(text, at + 1))};
            add_partial(text, divisor, nesting + 1, found);
            found.push_back({true, {operand, divisor.end}, text.whole_text(divisor) + " != 0"});
            end = divisor.end;
        } else {
            operand = text.word(at) == "(" && is_identifier(text, at - 1) ? operand : at;
            if (text.is(at, {"(", "["})) {
                add_partial(text, inside_of(text, at), nesting + 1, found);
            }
        }
        at = std::max(end, at + 1);
    }
}

} // namespace

std::vector<Tokens> operands_in(const TokenText& text, Tokens part) {
    std::vector<Tokens> found;
    add_operands(text, part, 0, found);
    return found;
}

std::vector<PartialExpression> partial_expressions_in(const TokenText& text, Tokens part) {
    std::vector<PartialExpression> found;
    add_partial(text, part, 0, found);
    return found;
}

} // namespace cptrace::flatzinc
