// Gecode as a back end.
#include <cptrace/solvers/backend.hpp>
#include <cptrace/solvers/gecode/copy_policy.hpp>
#include <cptrace/solvers/gecode/recorder.hpp>
#include <cptrace/solvers/gecode/replay.hpp>
#include <cptrace/solvers/gecode/solver.hpp>
#include <cptrace/solvers/gecode/step_propagation.hpp>

namespace cptrace::gecode {
namespace {

class GecodeBackend final : public Backend {
public:
    GecodeBackend()
        : Backend({.name = "gecode",
                   .title = "Gecode",
                   .library = "mznlib",
                   .can = {.ports = header_at(Level::full).ports,
                           .integers = integer_range,
                           .floats = true,
                           .threads = true,
                           .replay = true},
                   .settings = {{copy_distance_setting,
                                 "Have Gecode copy at every N-th choice point, and recompute the "
                                 "others (default: where it pays)",
                                 {},
                                 "N"}}}) {}

    [[nodiscard]] Header header(const flatzinc::Instance& instance,
                                const flatzinc::SolveOptions& options) const override {
        return make_header(instance, options);
    }

    [[nodiscard]] flatzinc::SolveResult solve(const flatzinc::Instance& instance,
                                              const flatzinc::SolveOptions& options,
                                              Emitter& emitter,
                                              flatzinc::SolveMonitor& monitor) const override {
        return gecode::solve(instance, options, emitter, monitor);
    }

    [[nodiscard]] std::unique_ptr<Replayer> replayer(const Source& trace, Sink& sink,
                                                     const std::atomic<bool>* stop) const override {
        return make_replayer(trace, sink, stop);
    }

    [[nodiscard]] std::unique_ptr<StepPropagation>
    propagator(const flatzinc::Instance& instance,
               const std::vector<flatzinc::VariableIndex>& variables,
               const std::atomic<bool>& stop) const override {
        return make_step_propagation(instance, variables, stop);
    }
};

} // namespace

const Backend& backend() {
    static const GecodeBackend one;
    return one;
}

} // namespace cptrace::gecode
