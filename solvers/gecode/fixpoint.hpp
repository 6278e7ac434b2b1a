// Runs a space's propagators, one step at a time, under the recorder's eye.
#pragma once

#include <cptrace/solvers/gecode/open_variables.hpp>

#include <atomic>

namespace cptrace::gecode {

class Recorder;

enum class Propagation : std::uint8_t { stable, failed, interrupted };

/// Does what `Space::status` does up to the branchers, in the same order. After `interrupted`,
/// which `stop` asks for, the space is only fit to be deleted.
[[nodiscard]] Propagation propagate(Gecode::Space& space, Recorder& recorder,
                                    const std::atomic<bool>& stop);

/// The id that the next new propagator will get.
[[nodiscard]] unsigned next_propagator_id(const Gecode::Space& space);

} // namespace cptrace::gecode
