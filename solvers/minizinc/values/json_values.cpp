// Reads and writes a solution in MiniZinc's JSON format.
#include <cptrace/schema/error.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/schema/range_set.hpp>
#include <cptrace/solvers/minizinc/source/declared_variables.hpp>
#include <cptrace/solvers/minizinc/values/datum.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

using Json = nlohmann::ordered_json;

/// Whatever it holds, it stays one identifier.
std::string as_identifier(std::string name) {
    const bool is_plain =
        !name.empty() && std::isdigit(static_cast<unsigned char>(name[0])) == 0 &&
        std::ranges::all_of(name, [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; });
    std::erase_if(name, [](char c) { return c == '\'' || c == '\n' || c == '\0'; });
    return is_plain ? name : "'" + name + "'";
}

/// The functions of Json throw for a value of the wrong type.
Datum datum_of(const Json& value, std::uint32_t line) {
    using Kind = Datum::Kind;
    Datum datum{Kind::atom, line};
    if (value.is_null()) {
        datum.kind = Kind::absent;
    } else if (value.is_string()) {
        datum.text = as_identifier(value);
    } else if (value.is_primitive()) {
        datum.text = value.dump();
    } else if (value.contains("set")) {
        datum.kind = Kind::set;
        for (const Json& member : value.at("set")) {
            Datum& part = datum.parts.emplace_back(datum_of(member, line));
            part.kind = member.is_array() && member.size() == 2 ? Kind::range : part.kind;
        }
    } else if (value.contains("e") && value.contains("c")) {
        datum.text =
            fmt::format("{}({})", as_identifier(value.at("c")), datum_of(value.at("e"), line).text);
    } else if (value.contains("e") && value.contains("i")) {
        datum.text =
            fmt::format("to_enum({},{})", as_identifier(value.at("e")), value.at("i").get<int>());
    } else if (value.contains("e") && value.size() == 1) {
        return datum_of(value.at("e"), line);
    } else {
        datum.kind = value.is_array() ? Kind::array : Kind::record;
        datum.axes.resize(value.is_array() ? 1 : 0, {value.size()});
        for (const auto& [key, part] : value.items()) {
            datum.parts.emplace_back(datum_of(part, line)).name =
                value.is_array() ? "" : as_identifier(key);
        }
    }
    return datum;
}

Json json_of_atom(std::string_view text) {
    const std::size_t open = text.find('(', text.starts_with('\'') ? text.find('\'', 1) : 0);
    if (text.starts_with("to_enum(") && text.find(',') != std::string_view::npos) {
        const std::size_t comma = text.rfind(',');
        return {{"e", without_quotes(text.substr(open + 1, comma - open - 1))},
                {"i", json_of_atom(text.substr(comma + 1, text.size() - comma - 2))}};
    }
    if (open != std::string_view::npos) {
        return {{"c", without_quotes(text.substr(0, open))},
                {"e", json_of_atom(text.substr(open + 1, text.size() - open - 2))}};
    }
    if (const auto integer = number_in<std::int64_t>(text)) {
        return *integer;
    }
    if (const auto real = number_in<double>(text);
        real && std::isalpha(static_cast<unsigned char>(text[0])) == 0) {
        return *real;
    }
    return text == "true" || text == "false" ? Json(text == "true")
                                             : Json{{"e", without_quotes(text)}};
}

Json json_of(const Datum& datum);

Json json_of_set(const Datum& set) {
    Json members = Json::array();
    for (const Datum& part : set.parts) {
        members.push_back(json_of(part));
    }
    std::vector<Range> ranges;
    for (const Json& member : members) {
        if (!member.front().is_number_integer() || !member.back().is_number_integer() ||
            member.is_object()) {
            return {{"set", members}};
        }
        ranges.push_back({member.front(), member.back()});
    }
    members = Json::array();
    const RangeSet merged(std::move(ranges));
    for (const auto& [low, high] : merged.ranges()) {
        members.push_back(low == high ? Json(low) : Json::array({low, high}));
    }
    return {{"set", members}};
}

Json json_of(const Datum& datum) {
    using Kind = Datum::Kind;
    if (datum.kind <= Kind::set) {
        return datum.is(Kind::set)    ? json_of_set(datum)
               : datum.is(Kind::atom) ? json_of_atom(datum.text)
                                      : Json();
    }
    Json result = datum.is(Kind::record) ? Json::object() : Json::array();
    for (const Datum& part : datum.parts) {
        (datum.is(Kind::record) ? result[std::string(without_quotes(part.name))]
                                : result.emplace_back()) = json_of(part);
    }
    for (std::size_t axis = datum.axes.size(); axis-- > 1 && datum.axes[axis].size > 0;) {
        Json rows = Json::array();
        for (std::size_t at = 0; at < result.size(); ++at) {
            (at % datum.axes[axis].size == 0 ? rows.emplace_back() : rows.back())
                .push_back(std::move(result[at]));
        }
        result = std::move(rows);
    }
    return result;
}

} // namespace

SolutionData read_json_solution(std::string_view text, const std::string& file) try {
    const Json whole =
        Json::parse(text, [&](int depth, Json::parse_event_t /*event*/, Json& /*parsed*/) {
            if (depth > static_cast<int>(max_solution_nesting)) {
                throw Error(fmt::format("{}: values are nested more than {} deep", file,
                                        max_solution_nesting));
            }
            return true;
        });
    SolutionData solution{file, {}, true};
    std::size_t searched = 0;
    std::uint32_t line = 1;
    for (const auto& [key, value] : whole.items()) {
        const std::size_t found = std::min(text.find(Json(key).dump(), searched), text.size());
        line += std::count(text.begin() + searched, text.begin() + found, '\n');
        searched = found;
        solution.variables.emplace_back(datum_of(value, found < text.size() ? line : 0)).name =
            as_identifier(key);
    }
    return solution;
} catch (const Json::exception& fault) {
    const std::string_view said = fault.what();
    constexpr std::size_t longest = 200;
    throw Error(fmt::format("{}: {}", file, said.substr(said.find(' ') + 1, longest)));
}

std::string json_text(const SolutionData& solution) {
    Json whole = Json::object();
    for (const Datum& variable : solution.variables) {
        whole[std::string(without_quotes(variable.name))] = json_of(variable);
    }
    return whole.dump(-1, ' ', false, Json::error_handler_t::replace);
}

} // namespace cptrace::flatzinc
