// What every solver of FlatZinc says about a run, in the trace's header and in its summary.
#pragma once

#include <cptrace/solvers/flatzinc/solve_options.hpp>
#include <cptrace/solvers/minizinc/instance.hpp>
#include <cptrace/tracer/emitter.hpp>

#include <chrono>

namespace cptrace::flatzinc {

/// Adds the model and the options to what a solver says of itself.
[[nodiscard]] Header describe_run(Header header, const Instance& instance,
                                  const SolveOptions& options);

/// Emits the model's sources, variables and constraints. `integers` is the domain of an integer
/// variable that has none.
void declare_as_compiled(const Instance& instance, Range integers, Emitter& emitter);

/// Keeps the notes and the times of a run, which starts when it is made.
class RunLog {
public:
    /// Both must outlive it.
    RunLog(const Instance& instance, SolveMonitor& monitor);

    /// Tells the monitor too. A note that is there already is left out.
    void note(const std::string& text);
    /// That the trace passed its greatest size.
    void note_drop();
    /// That a variable has no value, or else that posting a constraint failed. Both may be `none`.
    void note_inconsistency(VariableId variable, ConstraintId constraint);
    /// For the trace alone: where the compilation, or else the solver's poster, went its own way.
    void note_departures(std::span<const Departure> departures);
    /// That a Watchdog had to cut this constraint off, unless it is `none`.
    void note_cut_off(ConstraintId constraint);
    void begin_search();

    /// Adds the notes, the times and the size of the model.
    void complete(Summary& summary) const;

private:
    using Clock = std::chrono::steady_clock;

    /// The time, less that spent paused.
    [[nodiscard]] Clock::time_point now() const;

    const Instance& instance_;
    SolveMonitor& monitor_;
    std::vector<std::string> notes_;
    Clock::time_point start_ = now();
    Clock::time_point search_start_ = start_;
};

} // namespace cptrace::flatzinc
