// An array whose elements, rows or columns can be put in any order.
#include <cptrace/analyzers/doctor/detectors.hpp>
#include <cptrace/analyzers/symmetry/array_symmetry.hpp>

#include <fmt/ranges.h>

namespace cptrace::doctor {
namespace {

std::string interchangeable_parts(const ArraySymmetry& symmetry) {
    std::vector<std::string_view> parts;
    for (const auto& [holds, words] :
         {std::pair(symmetry.elements, "the elements"),
          std::pair(symmetry.within_rows, "the elements within each row"),
          std::pair(symmetry.within_columns, "the elements within each column"),
          std::pair(symmetry.rows && !symmetry.within_columns, "the rows"),
          std::pair(symmetry.columns && !symmetry.within_rows, "the columns")}) {
        if (holds) {
            parts.emplace_back(words);
        }
    }
    return fmt::format("{}", fmt::join(parts, " and "));
}

} // namespace

Findings position_symmetry(Evidence& evidence) {
    constexpr std::uint64_t fewest_failures = 5000;
    constexpr std::size_t most_arrays = 4;
    // It ranks above a stalled search, of which it may be the cause.
    constexpr double rank = 0.5;
    if (evidence.summary.failures < fewest_failures) {
        return {};
    }
    const Catalog& catalog = evidence.catalog;
    std::size_t tested = 0;
    for (const VariableGroup& array : variable_groups(catalog)) {
        const auto order = array.array.empty() || tested == most_arrays
                               ? std::nullopt
                               : search_order(catalog, evidence.tree, array);
        if (!order) {
            continue;
        }
        ++tested;
        ArraySymmetry symmetry = symmetry_of(catalog, evidence.graph(), array);
        symmetry.values = ArraySymmetry::Values::none;
        if (!symmetry.has_positions()) {
            continue;
        }
        Finding found{.share = rank,
                      .message = fmt::format(
                          "In {}, {} are interchangeable positions. With this data, any solution "
                          "can have them in any order{}, together with the variables that go with "
                          "them. So the search can meet each dead end many times.",
                          array.array, interchangeable_parts(symmetry),
                          evidence.header.goal == Goal::satisfy ? "" : " at the same cost"),
                      .advice = fmt::format(
                          "Order them in the direction that the search takes, with globals.mzn and "
                          "`{}`. That drops the symmetric solutions, and can delay the first one.",
                          fmt::join(break_symmetry(symmetry, *order).constraints, "` and `")),
                      .figures = {{"variables", array.members.size()}}};
        found.blame(catalog, catalog.find(array.members[0].id)->path);
        // Orders on two arrays could contradict each other.
        return {found};
    }
    return {};
}

} // namespace cptrace::doctor
