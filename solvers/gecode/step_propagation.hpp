// Gecode's propagation, one assignment at a time.
#pragma once

#include <cptrace/schema/propagation.hpp>
#include <cptrace/solvers/minizinc/instance.hpp>

namespace cptrace::gecode {

/// As Backend::propagator.
[[nodiscard]] std::unique_ptr<StepPropagation>
make_step_propagation(const flatzinc::Instance& instance,
                      const std::vector<flatzinc::VariableIndex>& variables,
                      const std::atomic<bool>& stop);

} // namespace cptrace::gecode
