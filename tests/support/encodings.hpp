// A text in each of the forms in which editors save it.
#pragma once

#include <string>
#include <utility>
#include <vector>

namespace cptrace::test {

/// Each form's name and bytes. The text has LF line ends, and characters up to U+00FF.
inline std::vector<std::pair<std::string, std::string>> saved_forms(std::u32string_view text) {
    using namespace std::string_literals;
    std::string utf8;
    std::string windows;
    std::string latin1;
    std::string little = "\xFF\xFE";
    std::string big = "\xFE\xFF";
    std::string wide = "\xFF\xFE\0\0"s;
    for (const char32_t code : text) {
        const auto byte = static_cast<char>(code);
        const std::string bytes = code < 0x80 ? std::string{byte}
                                              : std::string{static_cast<char>(0xC0U | code >> 6U),
                                                            static_cast<char>(code & 0xBFU)};
        utf8 += bytes;
        windows += code == '\n' ? "\r\n" : bytes;
        latin1 += byte;
        little += code == '\n' ? "\r\0\n\0"s : std::string{byte, 0};
        big += {0, byte};
        wide += {byte, 0, 0, 0};
    }
    return {{"UTF-8", utf8},     {"BOM and CRLF", "\xEF\xBB\xBF" + windows},
            {"Latin-1", latin1}, {"UTF-16LE", little},
            {"UTF-16BE", big},   {"UTF-32LE", wide}};
}

} // namespace cptrace::test
