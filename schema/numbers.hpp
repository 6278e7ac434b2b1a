// Reads a number that a user has typed.
#pragma once

#include <cptrace/schema/error.hpp>

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>

namespace cptrace {

/// Nothing unless the whole text is such a number.
template <class Number>
[[nodiscard]] std::optional<Number> number_in(std::string_view text) {
    Number value{};
    const char* const end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value);
    return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
}

/// Throws Error, which starts with `place` if there is one, unless the text is a count.
[[nodiscard]] inline std::uint64_t count_in(const std::string& text,
                                            const std::string& place = {}) {
    if (const std::optional<std::uint64_t> count = number_in<std::uint64_t>(text)) {
        return *count;
    }
    throw Error((place.empty() ? "'" : place + ": '") + text + "' is not a whole number from 0");
}

} // namespace cptrace
