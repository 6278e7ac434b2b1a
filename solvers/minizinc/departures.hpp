// Where cptrace posts a constraint otherwise than MiniZinc and Gecode would, and why.
#pragma once

#include <cptrace/solvers/minizinc/instance.hpp>

namespace cptrace::flatzinc {

/// One note for each reason, with the lines of the model that it concerns.
[[nodiscard]] std::vector<std::string> departure_notes(const Instance& instance,
                                                       std::span<const Departure> departures);

/// The note for an instance that was compiled without half-reification, or else empty.
[[nodiscard]] std::string unhalved_note(const Instance& instance);

} // namespace cptrace::flatzinc
