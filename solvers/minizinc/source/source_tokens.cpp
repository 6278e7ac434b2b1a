#include <cptrace/solvers/minizinc/source/source_tokens.hpp>

#include <algorithm>
#include <cctype>
#include <string>

namespace cptrace::flatzinc {
namespace {

bool in_word(char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

/// An interpolation may hold brackets, and strings of its own.
std::size_t interpolated_length(std::string_view text) {
    std::string open = "\"";
    std::size_t at = 1;
    for (; at < text.size() && !open.empty(); ++at) {
        const bool in_string = open.back() == '"';
        if (in_string && text[at] == '\\') {
            open += text.substr(++at).starts_with('(') ? "(" : "";
        } else if (text[at] == (in_string ? '"' : ')') || (in_string && text[at] == '\n')) {
            open.pop_back();
        } else if (!in_string && (text[at] == '(' || text[at] == '"')) {
            open += text[at];
        }
    }
    return at;
}

/// Of the token, the comment or the blank that the text starts with. It may be past the end.
std::size_t piece_length(std::string_view text) {
    const auto through = [text](std::string_view end, std::size_t from) {
        return std::min(text.find(end, from), text.size()) + end.size();
    };
    if (text[0] == '%' || text.starts_with("/*")) {
        return text[0] == '%' ? through("\n", 1) : through("*/", 2);
    }
    if (text[0] == '"' || text[0] == '\'') {
        return text[0] == '"' ? interpolated_length(text) : through("'", 1);
    }
    for (const std::string_view sign : {"<->", "->", "<-", "/\\", "\\/", "::", "..", "∧", "∨", "→",
                                        "←", "↔", "⊻", "≤", "≥", "≠"}) {
        if (text.starts_with(sign)) {
            return sign.size();
        }
    }
    return std::max<std::size_t>(1, std::find_if_not(text.begin(), text.end(), in_word) -
                                        text.begin());
}

} // namespace

std::vector<SourceToken> source_tokens(std::string_view text) {
    std::vector<SourceToken> tokens;
    std::vector<std::size_t> open;
    for (std::uint32_t line = 1; !text.empty();) {
        const std::string_view piece = text.substr(0, piece_length(text));
        text.remove_prefix(piece.size());
        if (piece[0] != '%' && !piece.starts_with("/*") &&
            std::isspace(static_cast<unsigned char>(piece[0])) == 0) {
            if (piece == "(" || piece == "[" || piece == "{" || piece == "if") {
                open.push_back(tokens.size());
            } else if ((piece == ")" || piece == "]" || piece == "}" || piece == "endif") &&
                       !open.empty()) {
                tokens[open.back()].last = tokens.size();
                open.pop_back();
            }
            tokens.push_back({piece, line, tokens.size()});
        }
        line += static_cast<std::uint32_t>(std::count(piece.begin(), piece.end(), '\n'));
    }
    return tokens;
}

} // namespace cptrace::flatzinc
