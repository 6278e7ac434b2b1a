// A Recording that tells the console how it goes.
#pragma once

#include <cptrace/cli/support/solve_arguments.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>

namespace cptrace::cli {

/// While it lasts, Ctrl-C ends the search and leaves a whole trace. Throws Error.
class ConsoleRecording : public Recording {
public:
    ConsoleRecording(const SolveArguments& arguments, Console& console);

    /// From now on, Ctrl-C is the caller's business.
    void leave_interrupts() { interrupts_.reset(); }

private:
    std::optional<Interrupts> interrupts_{std::in_place, stop()};
};

} // namespace cptrace::cli
