// What a line costs apart from running its constraints: its variables, and compiling it.
#pragma once

#include <cptrace/analyzers/profile/profile.hpp>

namespace cptrace {

/// Completes the rows of a profile by line, and gives it its `other_lines`. The copying that no
/// constraint holds goes to the declarations, by their numbers of variables.
void add_line_costs(Profile& profile, const Catalog& catalog);

/// The rows and the other lines that have any of that figure, the largest first.
[[nodiscard]] std::vector<const ProfileRow*> lines_by_compiling(const Profile& profile);
[[nodiscard]] std::vector<const ProfileRow*> lines_by_copying(const Profile& profile);

/// The rows, and then the other lines that cost enough to be listed among them, up to a limit.
[[nodiscard]] std::vector<const ProfileRow*> listed_rows(const Profile& profile,
                                                         std::uint64_t limit = UINT64_MAX);

} // namespace cptrace
