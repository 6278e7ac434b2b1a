// One run of a solver, from the user's files to a finished trace.
#pragma once

#include <cptrace/analyzers/info/info.hpp>
#include <cptrace/cli/interrupts.hpp>
#include <cptrace/cli/solve_arguments.hpp>
#include <cptrace/cli/steering.hpp>
#include <cptrace/solvers/flatzinc/instance.hpp>
#include <cptrace/workflows/verdict.hpp>

namespace cptrace::cli {

/// While it lasts, Ctrl-C ends the search and leaves a whole trace. The functions throw Error.
class Recording {
public:
    Recording(const SolveArguments& arguments, Console& console);

    /// Compiles or reads the model, and shows MiniZinc's warnings.
    [[nodiscard]] flatzinc::Instance load();
    /// Reads FlatZinc that the MiniZinc which started us has compiled.
    [[nodiscard]] flatzinc::Instance load_from_parent(const std::string& flatzinc);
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
    /// `printed` is the last solution, as FlatZinc output.
    [[nodiscard]] CheckedVerdict check(const flatzinc::Instance& instance,
                                       const flatzinc::SolveResult& result,
                                       const std::string& printed);

    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    SolveArguments arguments_;
    flatzinc::ModelRequest request_ = arguments_.request();
    bool from_parent_ = false;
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
