// Runs a space's propagators, one step at a time, under the recorder's eye.
#pragma once

#include <cptrace/solvers/gecode/open_variables.hpp>

#include <atomic>
#include <string_view>

namespace cptrace::gecode {

class Recorder;

enum class Propagation : std::uint8_t { stable, failed, interrupted };

/// Does what `Space::status` does up to the branchers, in the same order. After `interrupted`,
/// which `stop` asks for, the space is only fit to be deleted.
[[nodiscard]] Propagation propagate(Gecode::Space& space, Recorder& recorder,
                                    const std::atomic<bool>& stop);

/// For a Watchdog: the library that holds the lock on the pool of regions.
inline constexpr std::string_view kernel_library = "libgecodekernel";

/// Makes a space safe to delete after a Watchdog has cut off one of its constraints.
void forget_actors(Gecode::Space& space);

/// The id that the next new propagator will get.
[[nodiscard]] unsigned next_propagator_id(const Gecode::Space& space);

} // namespace cptrace::gecode
