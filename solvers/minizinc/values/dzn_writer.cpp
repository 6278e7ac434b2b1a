// Writes values in MiniZinc's data format.
#include <cptrace/schema/numbers.hpp>
#include <cptrace/solvers/minizinc/values/datum.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

std::string index_set_text(const Datum::Axis& axis) {
    const auto first = axis.labels.empty() ? 1 : number_in<std::int64_t>(axis.labels[0]);
    return first ? fmt::format("{}..{}", *first, *first + static_cast<std::int64_t>(axis.size) - 1)
                 : fmt::format("{{{}}}", fmt::join(axis.labels, ", "));
}

} // namespace

std::string dzn_text(const Datum& datum, bool lists_are_tuples) {
    using Kind = Datum::Kind;
    if (datum.kind <= Kind::atom) {
        return datum.is(Kind::atom) ? datum.text : datum.is(Kind::absent) ? "<>" : "_";
    }
    const bool has_ranges = std::ranges::count(datum.parts, Kind::range, &Datum::kind) > 0;
    std::vector<std::string> parts;
    for (const Datum& part : datum.parts) {
        const std::string text = dzn_text(part, lists_are_tuples);
        parts.push_back(datum.is(Kind::record)              ? part.name + ": " + text
                        : has_ranges && part.is(Kind::atom) ? "{" + text + "}"
                                                            : text);
    }
    if (datum.is(Kind::range) || has_ranges) {
        return fmt::format("{}", fmt::join(parts, has_ranges ? " union " : ".."));
    }
    if (datum.is(Kind::set)) {
        return fmt::format("{{{}}}", fmt::join(parts, ", "));
    }
    if (!datum.is(Kind::array) || lists_are_tuples) {
        return fmt::format("({}{})", fmt::join(parts, ", "), parts.size() == 1 ? "," : "");
    }
    std::vector<std::string> sets;
    std::ranges::transform(datum.axes, std::back_inserter(sets), index_set_text);
    return sets.size() == 1 && sets[0].starts_with("1..")
               ? fmt::format("[{}]", fmt::join(parts, ", "))
               : fmt::format("array{}d({}, [{}])", sets.size(), fmt::join(sets, ", "),
                             fmt::join(parts, ", "));
}

std::string dzn_text(const SolutionData& solution) {
    std::string text;
    for (const Datum& variable : solution.variables) {
        text += fmt::format("{} = {};\n", variable.name, dzn_text(variable));
    }
    return text;
}

} // namespace cptrace::flatzinc
