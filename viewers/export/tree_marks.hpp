// How the entries of a tree are drawn, in any picture.
#pragma once

#include <cptrace/analyzers/tree/outline.hpp>

namespace cptrace::exports {

enum class Mark : std::uint8_t { choice_point, failure, solution, skipped, failed, solved };

/// By Mark. Shapes differ too, and no two colours are told apart by red against green.
inline constexpr std::array<std::string_view, 6> mark_colours{"#64748b", "#d55e00", "#0072b2",
                                                              "#cbd5e1", "#e69f00", "#56b4e9"};
inline constexpr std::array<std::string_view, 6> mark_names{
    "choice point", "failure", "solution", "skipped", "folded", "folded, with a solution"};

[[nodiscard]] inline Mark mark_of(const OutlineEntry& entry) {
    if (entry.folded) {
        return entry.total.of(Port::solution) > 0 ? Mark::solved : Mark::failed;
    }
    return entry.node.kind == Port::failure    ? Mark::failure
           : entry.node.kind == Port::solution ? Mark::solution
           : entry.node.kind == Port::skipped  ? Mark::skipped
                                               : Mark::choice_point;
}

/// For each entry, the position of its parent among the entries, or SIZE_MAX.
[[nodiscard]] inline std::vector<std::size_t> parents_of(std::span<const OutlineEntry> entries) {
    std::vector<std::size_t> parents;
    std::vector<std::size_t> path;
    for (const OutlineEntry& entry : entries) {
        path.resize(entry.level);
        parents.push_back(path.empty() ? SIZE_MAX : path.back());
        path.push_back(parents.size() - 1);
    }
    return parents;
}

} // namespace cptrace::exports
