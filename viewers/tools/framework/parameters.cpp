#include <cptrace/viewers/tools/framework/parameters.hpp>

#include <cptrace/schema/numbers.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <sstream>

namespace cptrace::tools {
namespace {

template <class Number>
Number read_as(const std::string& text, std::string_view kind) {
    const std::optional<Number> value = number_in<Number>(text);
    if (!value || !std::isfinite(static_cast<double>(*value))) {
        throw Error(fmt::format("'{}' is not {}", text, kind));
    }
    return *value;
}

std::vector<std::string> between_commas(const std::string& text) {
    std::vector<std::string> parts;
    std::istringstream stream(text);
    for (std::string part; std::getline(stream, part, ',');) {
        parts.push_back(part);
    }
    return parts;
}

} // namespace

Parameter Parameter::flag(std::string name, std::string help) {
    return {std::move(name), Type::flag, {}, std::move(help)};
}

Parameter Parameter::count(std::string name, std::string value_name, std::string help) {
    return {std::move(name), Type::count, std::move(value_name), std::move(help)};
}

Parameter Parameter::text(std::string name, std::string value_name, std::string help) {
    return {std::move(name), Type::text, std::move(value_name), std::move(help)};
}

records::Cell Parameter::read(const std::string& value) const {
    switch (type) {
    case Type::flag:
        if (value != "0" && value != "1") {
            throw Error(fmt::format("'{}' is not 0 or 1", value));
        }
        return std::int64_t{value == "1"};
    case Type::count:
        return static_cast<std::int64_t>(count_in(value));
    case Type::integer:
        return read_as<std::int64_t>(value, "a whole number");
    case Type::number:
        return read_as<double>(value, "a number");
    case Type::choice:
    case Type::choices:
        for (const std::string& word :
             type == Type::choice ? std::vector{value} : between_commas(value)) {
            if (std::ranges::count(words, word) == 0) {
                throw Error(fmt::format("'{}' is not one of {}", word, fmt::join(words, ", ")));
            }
        }
        return value;
    default:
        return value;
    }
}

std::string_view name(Parameter::Type type) {
    constexpr std::array names{"flag", "count",  "integer", "number",
                               "text", "choice", "choices", "trace"};
    return names.at(number(type));
}

Arguments::Arguments(const std::vector<Parameter>& parameters, const Values& values) {
    for (const Parameter& parameter : parameters) {
        Value& value = values_[parameter.name];
        const auto found = values.find(parameter.name);
        const std::optional<std::string> given =
            found != values.end() ? found->second : parameter.fallback;
        if (!given && parameter.required) {
            throw Error(parameter.name + " is required");
        }
        if (!given) {
            continue;
        }
        try {
            value = {*given, parameter.read(*given)};
        } catch (const Error& error) {
            throw Error(fmt::format("--{}: {}", parameter.name, error.what()));
        }
        if (parameter.type == Parameter::Type::choice) {
            value.position = std::ranges::find(parameter.words, *given) - parameter.words.begin();
        }
    }
}

std::optional<std::uint64_t> Arguments::count(const std::string& name) const {
    const auto* const whole = std::get_if<std::int64_t>(&cell(name));
    return whole != nullptr ? std::optional(static_cast<std::uint64_t>(*whole)) : std::nullopt;
}

const std::string& Arguments::text(const std::string& name) const {
    return values_.at(name).text;
}

std::vector<std::string> Arguments::list(const std::string& name) const {
    return between_commas(text(name));
}

const records::Cell& Arguments::cell(const std::string& name) const {
    return values_.at(name).cell;
}

std::vector<Parameter> slice_parameters() {
    return {Parameter::count("node", "N", "Only the subtree of this node"),
            Parameter::text("depth", "A..B", "Only the nodes at these depths; the root is at 0"),
            Parameter::text("solutions", "A..B",
                            "Only the search after solution A, up to solution B; 0 is the start"),
            Parameter::text("events", "A..B", "Only these events")};
}

Slice slice_in(const Arguments& arguments) {
    const auto range = [&](const std::string& name) {
        return read_range("--" + name, arguments.text(name));
    };
    Slice slice{NodeId{arguments.count("node").value_or(UINT64_MAX)}, range("depth"),
                range("solutions"), range("events")};
    if (slice.solutions.last == 0) {
        throw Error("--solutions: they count from 1, and 0..1 is the search for the first");
    }
    slice.solutions.first -= slice.solutions.first == slice.solutions.last ? 1 : 0;
    return slice;
}

NumberRange read_range(std::string_view option, std::string_view text) {
    const std::size_t dots = text.find("..");
    const auto read = [&](std::string_view part, std::uint64_t missing) {
        const auto value = part.empty() ? missing : number_in<std::uint64_t>(part);
        if (!value) {
            throw Error(
                fmt::format("{}: '{}' is not a range, such as 3, 2..5, 2.. or ..5", option, text));
        }
        return *value;
    };
    const NumberRange range{
        read(text.substr(0, dots), 0),
        read(text.substr(dots == std::string::npos ? 0 : dots + 2), UINT64_MAX)};
    if (range.empty()) {
        throw Error(fmt::format("{}: the range {} ends before it starts", option, text));
    }
    return range;
}

std::vector<std::string> port_names() {
    std::vector<std::string> names;
    for (const Port port : PortSet::all().members()) {
        names.emplace_back(name(port));
    }
    return names;
}

} // namespace cptrace::tools
