#include <cptrace/solvers/minizinc/source/token_text.hpp>

#include <algorithm>

namespace cptrace::flatzinc {

bool TokenText::is(std::size_t at, Words words) const {
    return std::count(words.begin(), words.end(), word(at)) != 0;
}

bool TokenText::is_name(std::size_t at) const {
    const std::string_view text = word(at);
    return !text.empty() &&
           (std::isalpha(static_cast<unsigned char>(text[0])) != 0 || text[0] == '\'');
}

std::size_t TokenText::find(Tokens part, Words words) const {
    while (part.first < part.end && !is(part.first, words)) {
        part.first = after(part.first);
    }
    return std::min(part.first, part.end);
}

std::vector<Tokens> TokenText::split(Tokens part, Words separators) const {
    std::vector<Tokens> pieces;
    while (part.first < part.end) {
        const std::size_t end = find(part, separators);
        if (end > part.first) {
            pieces.push_back({part.first, end});
        }
        part.first = end + 1;
    }
    return pieces;
}

/// What follows a `let` belongs to it, and every other connective binds less tightly.
std::vector<Tokens> TokenText::conjunction(Tokens part) const {
    const Tokens head{part.first, find(part, {"let"})};
    if (find(head, {"<->", "->", "<-", "\\/", "xor", "∨", "→", "←", "↔", "⊻"}) < head.end) {
        return {part};
    }
    std::vector<Tokens> pieces = split(head, {"/\\", "∧"});
    if (head.end < part.end && (pieces.empty() || pieces.back().end < head.end)) {
        pieces.push_back({head.end, part.end});
    } else if (head.end < part.end) {
        pieces.back().end = part.end;
    }
    return pieces;
}

Tokens TokenText::without_brackets(Tokens part) const {
    while (part.first + 1 < part.end && word(part.first) == "(" && after(part.first) == part.end) {
        part = {part.first + 1, part.end - 1};
    }
    return part;
}

std::set<std::string> TokenText::names_in(Tokens part) const {
    std::set<std::string> names;
    for (std::size_t at = part.first; at < part.end; ++at) {
        if (is_name(at)) {
            names.emplace(word(at));
        }
    }
    return names;
}

std::string TokenText::text(Tokens part) const {
    constexpr std::size_t longest_text = 300;
    return text_up_to(part, longest_text);
}

std::string TokenText::text_up_to(Tokens part, std::size_t longest_text) const {
    std::string result;
    for (std::size_t at = part.first; at < std::min(part.end, all_.size()); ++at) {
        if (result.size() > longest_text) {
            return result + " …";
        }
        result.append(at > part.first && !adjoins(at - 1) ? " " : "").append(word(at));
    }
    return result;
}

} // namespace cptrace::flatzinc
