// Tells whether a run that was stopped has filled its store with copies of a few constraints.
#pragma once

#include <cptrace/solvers/rules/engine/machine.hpp>

namespace cptrace::rules {

/// What has happened and what to change, in sentences. Empty if it has not. The machine cannot go
/// on afterwards.
[[nodiscard]] std::string duplicates_note(Machine& machine);

} // namespace cptrace::rules
