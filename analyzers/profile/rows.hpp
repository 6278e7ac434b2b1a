// Groups costs into the rows of a profile.
#pragma once

#include <cptrace/analyzers/profile/profile.hpp>

namespace cptrace {

/// `costs` are by variable id for that grouping, and by constraint id for the others. The rows come
/// costliest first, without their shares.
[[nodiscard]] std::vector<ProfileRow> make_rows(const Catalog& catalog, Grouping by,
                                                std::span<const Cost> costs);

/// The rows by inner line that lie in the item of no row by line, so in a predicate or a function.
[[nodiscard]] std::vector<const ProfileRow*> rows_in_predicates(std::span<const ProfileRow> outer,
                                                                std::span<const ProfileRow> inner);

} // namespace cptrace
