#include <cptrace/solvers/minizinc/source/edited_text.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::flatzinc {

void EditedText::blank(const Stretch& place) {
    std::replace_if(
        text_.begin() + place.first, text_.begin() + place.end, [](char c) { return c != '\n'; },
        ' ');
}

void EditedText::wrap(const Stretch& place, std::string before, std::string after) {
    if (place.first == place.end) {
        insertions_.emplace(place.first, before + after);
        return;
    }
    insertions_.emplace(place.first, std::move(before));
    insertions_.emplace_hint(insertions_.lower_bound(place.end), place.end, std::move(after));
}

std::string EditedText::result() const {
    std::string text;
    std::size_t done = 0;
    for (const auto& [offset, inserted] : insertions_) {
        text.append(text_, done, offset - done).append(inserted);
        done = offset;
    }
    return text.append(text_, done);
}

std::string string_literal(std::string_view text) {
    std::string literal = "\"";
    for (const char c : text) {
        literal.append(c == '"' || c == '\\' || c == '\t' ? "\\" : "")
            .push_back(c == '\t' ? 't' : c);
    }
    return literal + "\"";
}

std::string membership_test(std::string_view name, std::vector<std::string> keys) {
    std::ranges::sort(keys);
    std::ranges::transform(keys, keys.begin(), string_literal);
    return fmt::format(
        "array[int] of string: {0}_keys = [{1}]; "
        "function bool: {0}_among(string: key, int: low, int: high) = if low > high then false "
        "else let {{ int: at = (low + high) div 2 }} in if {0}_keys[at] = key then true "
        "elseif {0}_keys[at] < key then {0}_among(key, at + 1, high) "
        "else {0}_among(key, low, at - 1) endif endif; "
        "function bool: {0}(string: key) = {0}_among(key, 1, length({0}_keys)); ",
        name, fmt::join(keys, ","));
}

} // namespace cptrace::flatzinc
