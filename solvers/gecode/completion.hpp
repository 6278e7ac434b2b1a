// The nested search that finds values for the variables which a solution does not print.
#pragma once

#include <cptrace/solvers/gecode/heuristics.hpp>
#include <cptrace/solvers/gecode/model_space.hpp>
#include <cptrace/solvers/gecode/recorder.hpp>

namespace cptrace::gecode {

struct Completion {
    /// Whether those variables have values that fit. Empty if `stop` came first.
    std::optional<bool> possible;
    std::uint64_t nodes = 0;
};

/// Gecode's front end searches them apart, on a copy, so that solutions which differ only in them
/// are reported once. Its steps are no part of the tree and emit no events, but its time is
/// sampled, and charged to the constraints that take it.
[[nodiscard]] Completion complete(const ModelSpace& space, const Heuristics& heuristics,
                                  Recorder& recorder, const std::atomic<bool>& stop);

} // namespace cptrace::gecode
