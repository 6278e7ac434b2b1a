// Groups costs into the rows of a profile.
#pragma once

#include <cptrace/analyzers/profile/profile.hpp>

namespace cptrace {

/// `costs` are by variable id for that grouping, and by constraint id for the others. The rows come
/// costliest first, without their shares.
[[nodiscard]] std::vector<ProfileRow> make_rows(const Catalog& catalog, Grouping by,
                                                std::span<const Cost> costs);

} // namespace cptrace
