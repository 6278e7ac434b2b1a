// A solver that cptrace can run a model on. Code outside solvers/ asks a back end what it can do,
// and never which one it is.
#pragma once

#include <cptrace/schema/propagation.hpp>
#include <cptrace/schema/replay.hpp>
#include <cptrace/solvers/flatzinc/solve_options.hpp>
#include <cptrace/solvers/minizinc/instance.hpp>
#include <cptrace/tracer/emitter.hpp>
#include <cptrace/tracer/source.hpp>

namespace cptrace {

struct Capabilities {
    /// The ports that it reports at the full level.
    PortSet ports;
    /// The values of its integer variables.
    Range integers;
    bool floats = false;
    /// Whether it can search on several threads.
    bool threads = false;
    /// Whether `Backend::replayer` can replay its traces.
    bool replay = false;
    /// Whether it can check another solver's verdict. It must then obey `SolveOptions::better_than`
    /// and `SolveMonitor::on_root`.
    bool second_opinions = false;
    /// Whether it is a program of its own, which takes `SolveOptions::flags`.
    bool flags = false;
};

/// An option that only one back end has. The command line offers it as `--NAME`.
struct BackendSetting {
    std::string name;
    std::string help;
    /// If there are none, its value is a count, which the help calls `value_name`.
    std::vector<std::string> choices;
    std::string value_name;
};

struct BackendDescription {
    /// As `--solver` takes it.
    std::string name;
    /// As a sentence calls it.
    std::string title;
    /// Its MiniZinc library, as `Toolchain::library` names it.
    std::string library;
    Capabilities can;
    std::vector<BackendSetting> settings;
};

/// It has no state, so several threads may solve with it at once.
class Backend : public BackendDescription {
public:
    explicit Backend(BackendDescription description) : BackendDescription(std::move(description)) {}
    Backend(const Backend&) = delete;
    Backend& operator=(const Backend&) = delete;
    virtual ~Backend() = default;

    /// The header of the trace that `solve` emits for these arguments.
    [[nodiscard]] virtual Header header(const flatzinc::Instance& instance,
                                        const flatzinc::SolveOptions& options) const = 0;

    /// The instance must have been compiled with `library`. The caller finishes the emitter, with
    /// the result's summary. Throws Error for a model that the solver cannot take.
    [[nodiscard]] virtual flatzinc::SolveResult solve(const flatzinc::Instance& instance,
                                                      const flatzinc::SolveOptions& options,
                                                      Emitter& emitter,
                                                      flatzinc::SolveMonitor& monitor) const = 0;

    /// Null unless it can replay this trace. `stop` may be null. Throws Error.
    [[nodiscard]] virtual std::unique_ptr<Replayer>
    replayer(const Source& /*trace*/, Sink& /*sink*/, const std::atomic<bool>* /*stop*/) const {
        return nullptr;
    }

    /// Null unless it can propagate without searching. Its variables are these, which must be
    /// integers. The instance and `stop` must outlive it. Throws Error.
    [[nodiscard]] virtual std::unique_ptr<StepPropagation>
    propagator(const flatzinc::Instance& /*instance*/,
               const std::vector<flatzinc::VariableIndex>& /*variables*/,
               const std::atomic<bool>& /*stop*/) const {
        return nullptr;
    }

    /// Solves into a sink, from the header to the summary.
    flatzinc::SolveResult solve_into(Sink& sink, const flatzinc::Instance& instance,
                                     const flatzinc::SolveOptions& options,
                                     flatzinc::SolveMonitor& monitor) const;

    /// The toolchain, with this back end's library.
    [[nodiscard]] flatzinc::Toolchain with_library(flatzinc::Toolchain toolchain) const;
};

} // namespace cptrace
