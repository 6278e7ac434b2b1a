#include <cptrace/tracer/xml/attributes.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace cptrace::xml {
namespace {

template <class Number>
std::optional<Number> number_in(std::string_view text) {
    Number value{};
    const auto read = std::from_chars(text.data(), text.data() + text.size(), value);
    return read.ec == std::errc() && read.ptr == text.data() + text.size() && !std::isnan(value)
               ? std::optional(value)
               : std::nullopt;
}

std::int64_t value_in(std::string_view text, bool real) {
    const std::string word = on_one_line(text);
    if (const auto whole = real ? std::nullopt : integer_in(word)) {
        return *whole;
    }
    if (const auto fraction = real ? number_in<double>(word) : std::nullopt) {
        return encode_real(*fraction);
    }
    throw BadElement(
        fmt::format("'{}' is not {}", word.substr(0, 40), real ? "a number" : "a 64-bit integer"));
}

} // namespace

std::vector<std::string> words_in(std::string_view text, std::string_view separators) {
    std::vector<std::string> words;
    for (auto at = text.find_first_not_of(separators); at != std::string_view::npos;) {
        const std::size_t end = text.find_first_of(separators, at);
        words.emplace_back(text.substr(at, end - at));
        at = text.find_first_not_of(separators, end);
    }
    return words;
}

std::string on_one_line(std::string_view text) {
    return fmt::format("{}", fmt::join(words_in(text), " "));
}

std::optional<std::int64_t> integer_in(std::string_view text) {
    return number_in<std::int64_t>(text);
}

RangeSet values_in(const Element& element, bool real) {
    std::vector<Range> ranges;
    for (const Element& child : element.children) {
        if (child.name == "range") {
            ranges.push_back({value_in(child["from"], real), value_in(child["to"], real)});
        }
        for (const std::string& word : words_in(child.name == "values" ? child.text : "")) {
            ranges.push_back({value_in(word, real), value_in(word, real)});
        }
    }
    if (ranges.empty() && !element["min"].empty() && element["size"] != "0") {
        ranges.push_back({value_in(element["min"], real), value_in(element["max"], real)});
    }
    return RangeSet(std::move(ranges));
}

SolverEvents solver_events_in(const Element& update) {
    const auto& names = solver_event::names;
    unsigned events = 0;
    for (const std::string& word : words_in(update["types"])) {
        const auto* found = std::find(names.begin(), names.end(), word == "ground" ? "val" : word);
        events |= found == names.end() ? solver_event::dom
                                       : 1U << static_cast<unsigned>(found - names.begin());
    }
    return static_cast<SolverEvents>(events);
}

Objective objective_in(std::string_view text) {
    if (const auto whole = integer_in(text)) {
        return *whole;
    }
    const auto fraction = number_in<double>(text);
    return fraction ? Objective{*fraction} : Objective{};
}

} // namespace cptrace::xml
