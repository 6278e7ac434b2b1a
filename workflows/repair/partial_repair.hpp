// Repairs by a search of our own over the solver's propagation, which may leave variables open.
#pragma once

#include <cptrace/workflows/repair/old_solution.hpp>

namespace cptrace {

/// If the result's verdict is that there is no solution, it looks only for a part of one. Unless
/// the request is bounded, it goes on to a proof. Returns whether it came to its end. Throws Error.
[[nodiscard]] bool repair_by_propagation(Inquiry& inquiry, const RepairRequest& request,
                                         const OldSolution& old, Repair& result);

} // namespace cptrace
