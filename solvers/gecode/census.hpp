// Finds what a copy of a space is made of, and so which constraints make copying expensive.
#pragma once

#include <gecode/kernel.hh>

namespace cptrace::gecode {

class Recorder;

/// Gives each constraint its share of the sampler's holders, by the bytes that its propagators took
/// in this copy. The copy must be unchanged. `offset`, from 0 to 1, decides which of the
/// constraints that are too small for a place get one. Returns the number of propagators.
std::size_t take_census(const Gecode::Space& copy, Recorder& recorder, double offset);

/// How often a propagator or an advisor watches a variable.
[[nodiscard]] std::size_t subscriptions_in(const Gecode::Space& space);

} // namespace cptrace::gecode
