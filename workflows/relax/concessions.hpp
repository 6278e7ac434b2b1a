// Finds by how much each constraint or declared bound must give for a model to have a solution.
#pragma once

#include <cptrace/workflows/relax/relax.hpp>

namespace cptrace {

/// Sets the verdict, the relaxations and what is unsettled. Returns whether all was proved.
[[nodiscard]] bool find_concessions(Inquiry& inquiry, const RelaxRequest& request,
                                    RelaxResult& result);

} // namespace cptrace
