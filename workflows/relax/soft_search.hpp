// The best level of a model's soft constraints, what caps it, and the trade-offs among its wishes.
#pragma once

#include <cptrace/workflows/relax/relax.hpp>
#include <cptrace/workflows/relax/soft_model.hpp>

namespace cptrace {

/// Sets the verdict and the soft part. Returns whether all the work was done. Throws Error.
[[nodiscard]] bool search_soft(Inquiry& inquiry, const RelaxRequest& request, RelaxResult& result);

} // namespace cptrace
