// One run of a solver, from the user's files to a finished trace.
#pragma once

#include <cptrace/analyzers/info/info.hpp>
#include <cptrace/cli/interrupts.hpp>
#include <cptrace/cli/solve_arguments.hpp>
#include <cptrace/cli/steering.hpp>
#include <cptrace/solvers/flatzinc/instance.hpp>

namespace cptrace::cli {

/// While it lasts, Ctrl-C ends the search and leaves a whole trace. The functions throw Error.
class Recording {
public:
    /// The arguments must outlive it.
    Recording(const SolveArguments& arguments, Console& console);

    /// Compiles or reads the model, and shows MiniZinc's warnings.
    [[nodiscard]] flatzinc::Instance load();
    /// Solves it, and prints solutions as MiniZinc does. With `--connect` there need be no `trace`.
    TraceInfo record(const flatzinc::Instance& instance, const std::string& trace,
                     Steering* steering = nullptr);

    /// If it is set, `record` calls it once the trace has its header.
    std::function<void(const std::string& trace)> on_begin;

    /// Setting it ends the search.
    [[nodiscard]] std::atomic<bool>& stop() { return monitor_.stop; }
    /// From now on, Ctrl-C is the caller's business.
    void leave_interrupts() { interrupts_.reset(); }

private:
    const SolveArguments& arguments_;
    Console& console_;
    /// Nothing for Gecode.
    std::optional<reference::Options> reference_;
    flatzinc::Toolchain toolchain_ = flatzinc::Toolchain::locate();
    flatzinc::SolveMonitor monitor_;
    std::optional<Interrupts> interrupts_{std::in_place, monitor_.stop};
};

/// Throws Error unless a trace of this name can be read while it is being written.
void require_followable(const std::string& trace);

} // namespace cptrace::cli
