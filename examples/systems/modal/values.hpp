// The three truth values, and the table of them that minimises a clause.
#pragma once

#include <cstdint>
#include <vector>

namespace systems::modal {

/// From 1, so that the trace can name them as an enumeration.
inline constexpr std::int64_t no = 1;
inline constexpr std::int64_t yes = 2;
inline constexpr std::int64_t unneeded = 3;

/// Each group of a clause's literals has a link, which takes the group's value unless the group is
/// to satisfy the clause. These are the links of the positive and negative propositions and boxes.
[[nodiscard]] inline std::vector<std::int64_t> link_table() {
    std::vector<std::int64_t> cells;
    for (unsigned chosen = 0; chosen < 16; ++chosen) {
        const auto is_chosen = [&](unsigned group) { return (chosen >> group & 1U) != 0; };
        const bool by_proposition = is_chosen(0) || is_chosen(1);
        if (by_proposition ? !is_chosen(2) && !is_chosen(3) : is_chosen(2) != is_chosen(3)) {
            cells.insert(cells.end(),
                         {is_chosen(0) ? no : yes, is_chosen(1) ? yes : no,
                          is_chosen(2) ? unneeded : yes, is_chosen(3) ? unneeded : no});
        }
    }
    return cells;
}

} // namespace systems::modal
