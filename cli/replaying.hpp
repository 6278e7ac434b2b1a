// Gives the analyzers that replay a search the solver to do it with.
#pragma once

#include <cptrace/analyzers/zoom/zoom.hpp>
#include <cptrace/solvers/gecode/replay.hpp>

namespace cptrace::cli {

/// Setting `stop` ends a replay, with an Error.
[[nodiscard]] inline ReplayerMaker replayer_maker(const std::atomic<bool>* stop = nullptr) {
    return [stop](const Source& source, Sink& sink) {
        return gecode::make_replayer(source, sink, stop);
    };
}

} // namespace cptrace::cli
