// One run of a solver, from the user's files to a finished trace.
#pragma once

#include <cptrace/analyzers/info/info.hpp>
#include <cptrace/cli/interrupts.hpp>
#include <cptrace/cli/solve_arguments.hpp>
#include <cptrace/solvers/flatzinc/instance.hpp>

namespace cptrace::cli {

/// While it lasts, Ctrl-C ends the search and leaves a whole trace. The functions throw Error.
class Recording {
public:
    /// The arguments must outlive it.
    Recording(const SolveArguments& arguments, Console& console);

    /// Compiles or reads the model, and shows MiniZinc's warnings.
    [[nodiscard]] flatzinc::Instance load();
    /// Solves it, and prints solutions as MiniZinc does.
    TraceInfo record(const flatzinc::Instance& instance, const std::string& trace);

private:
    const SolveArguments& arguments_;
    Console& console_;
    flatzinc::Toolchain toolchain_ = flatzinc::Toolchain::locate();
    flatzinc::SolveMonitor monitor_;
    Interrupts interrupts_{monitor_.stop};
};

} // namespace cptrace::cli
