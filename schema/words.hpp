// Takes a text apart, without copying it.
#pragma once

#include <algorithm>
#include <string_view>

namespace cptrace {

/// Removes what comes before the first separator, and the separator, and returns the former.
constexpr std::string_view take_until(std::string_view& text, char separator) {
    const std::string_view part = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(text.size(), part.size() + 1));
    return part;
}

/// Removes this start from the text, if it has it.
constexpr bool take_prefix(std::string_view& text, std::string_view prefix) {
    const bool has_it = text.starts_with(prefix);
    text.remove_prefix(has_it ? prefix.size() : 0);
    return has_it;
}

} // namespace cptrace
