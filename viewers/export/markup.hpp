// Keeps a user's text as text in XML and HTML.
#pragma once

#include <string>
#include <string_view>

namespace cptrace::exports {

/// For an element's content, or an attribute's value in double quotes.
[[nodiscard]] inline std::string escaped_markup(std::string_view text) {
    std::string result;
    for (const char c : text) {
        result += c == '<'   ? "&lt;"
                  : c == '>' ? "&gt;"
                  : c == '&' ? "&amp;"
                  : c == '"' ? "&quot;"
                             : std::string(1, c);
    }
    return result;
}

} // namespace cptrace::exports
