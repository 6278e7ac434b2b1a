#include <cptrace/solvers/minizinc/source/loops.hpp>

namespace cptrace::flatzinc {
namespace {

/// Empty unless the tokens are generators.
std::vector<Loop::Index> read_generators(const TokenText& text, Tokens generators) {
    std::vector<Loop::Index> indices;
    std::size_t ranged = 0;
    for (const Tokens piece : text.split(generators, {","})) {
        const bool alone = piece.first + 1 == piece.end;
        if ((!text.is_name(piece.first) && text.word(piece.first) != "_") ||
            (!alone && !text.is(piece.first + 1, {"in", "="}))) {
            return {};
        }
        indices.push_back({text.word(piece.first)});
        if (alone) {
            continue;
        }
        const std::size_t where = text.find(piece, {"where"});
        for (; ranged < indices.size(); ++ranged) {
            indices[ranged].range = {piece.first + 2, where};
        }
        indices.back().is_assigned = text.word(piece.first + 1) == "=";
        if (where < piece.end) {
            indices.back().conditions =
                text.conjunction(text.without_brackets({where + 1, piece.end}));
        }
    }
    return ranged == indices.size() ? indices : std::vector<Loop::Index>();
}

Loop read_comprehension(const TokenText& text, std::size_t at) {
    const Tokens inner{at + 1, text.after(at) - 1};
    const std::size_t bar = text.find(inner, {"|"});
    if (bar == inner.first) {
        return {};
    }
    return {
        {}, {at, inner.end + 1}, read_generators(text, {bar + 1, inner.end}), {inner.first, bar}};
}

} // namespace

std::optional<Loop> loop_at(const TokenText& text, std::size_t at) {
    Loop loop;
    if (text.is(at, {"[", "{"})) {
        loop = read_comprehension(text, at);
    } else if (text.is_name(at) && text.word(at + 1) == "(" &&
               !text.is(at, {"constraint", "in", "then", "else", "if", "elseif", "where", "not"})) {
        const std::size_t second = text.after(at + 1);
        if (text.word(second) == "(") {
            loop = {{},
                    {at, text.after(second)},
                    read_generators(text, {at + 2, second - 1}),
                    {second + 1, text.after(second) - 1}};
        } else if (text.word(at + 2) == "[" && text.after(at + 2) + 1 == second) {
            loop = read_comprehension(text, at + 2);
            loop.whole = {at, second};
        }
        loop.function = text.word(at);
    }
    return loop.indices.empty() ? std::nullopt : std::optional(loop);
}

} // namespace cptrace::flatzinc
