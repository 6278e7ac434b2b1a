#include "replay_oracle.hpp"

#include "catch.hpp"
#include "random.hpp"

#include <cptrace/analyzers/state/state.hpp>
#include <cptrace/analyzers/zoom/zoom.hpp>
#include <cptrace/solvers/gecode/replay.hpp>

namespace cptrace::test {

void require_true_replays(const Workspace& folder, const std::string& thin, unsigned nodes) {
    PathReader full{TraceFile(folder.path("full.cptrace"))};
    PathReader replayed{TraceFile(folder.path(thin))};
    const Summary summary = read_summary(*open_trace(folder.path(thin)));
    Random random(summary.nodes);
    for (; nodes > 0; --nodes) {
        const NodeId node{random.below(summary.nodes + summary.ports[number(Port::skipped)])};
        CAPTURE(node);
        const State expected = read_state(full, full.find({node}));
        if (expected.port == Port::skipped) {
            continue;
        }
        DetailedPath detail(replayed, {node}, [](const Source& source, Sink& sink) {
            return gecode::make_replayer(source, sink);
        });
        const State found = read_state(detail.reader(), detail.path());
        REQUIRE(found.port == expected.port);
        REQUIRE(found.variables.size() == expected.variables.size());
        const auto differs = std::ranges::mismatch(found.variables, expected.variables, {},
                                                   &VariableAt::domain, &VariableAt::domain);
        REQUIRE(differs.in1 - found.variables.begin() == std::ssize(found.variables));
    }
}

} // namespace cptrace::test
