#include <cptrace/viewers/server/query.hpp>

#include <cptrace/schema/numbers.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

namespace cptrace::server {
namespace {

std::string unescaped(std::string_view text) {
    std::string result;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] != '%') {
            result += text[at] == '+' ? ' ' : text[at];
            continue;
        }
        const std::string_view digits = text.substr(at + 1, 2);
        unsigned char byte = 0;
        if (std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr -
                digits.data() !=
            2) {
            throw Error("in the request: a % must have two hexadecimal digits after it");
        }
        result += static_cast<char>(byte);
        at += 2;
    }
    return result;
}

/// Takes what is before the separator off the text, and the separator too.
std::string_view take_until(std::string_view& text, char separator) {
    const std::string_view taken = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(text.size(), taken.size() + 1));
    return taken;
}

} // namespace

Query::Query(std::string_view target) {
    if (target.size() > max_bytes) {
        throw Error(fmt::format("the request is longer than the limit of {} bytes", max_bytes));
    }
    path_ = take_until(target, '?');
    while (!target.empty()) {
        std::string_view pair = take_until(target, '&');
        const std::string name = unescaped(take_until(pair, '='));
        parameters_[name] = unescaped(pair);
        if (parameters_.size() > max_parameters) {
            throw Error(fmt::format("the request has more than {} parameters", max_parameters));
        }
    }
}

std::string Query::text(const std::string& name) const {
    const auto found = parameters_.find(name);
    return found == parameters_.end() ? std::string() : found->second;
}

std::optional<std::uint64_t> Query::count(const std::string& name) const {
    const std::string value = text(name);
    if (value.empty()) {
        return std::nullopt;
    }
    const std::uint64_t result = count_in(value, name);
    if (result > INT64_MAX) {
        throw Error(fmt::format("{}: {} is too large", name, value));
    }
    return result;
}

std::optional<std::size_t> Query::choice(const std::string& name,
                                         std::span<const std::string_view> words) const {
    const std::string value = text(name);
    if (value.empty()) {
        return std::nullopt;
    }
    const auto found = std::find(words.begin(), words.end(), value);
    if (found == words.end()) {
        throw Error(fmt::format("{}: '{}' is none of {}", name, value, fmt::join(words, ", ")));
    }
    return found - words.begin();
}

} // namespace cptrace::server
