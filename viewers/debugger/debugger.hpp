// The commands of `cptrace debug`.
#pragma once

#include <cptrace/analyzers/dump/event_lister.hpp>
#include <cptrace/analyzers/session/session.hpp>
#include <cptrace/tracer/driver/solver_control.hpp>
#include <cptrace/tracer/reading/growing_trace.hpp>
#include <cptrace/viewers/terminal/console.hpp>

namespace cptrace::terminal {

/// It stands at an event of the trace so far. That is the solver's latest, unless the user has gone
/// back. Steps forward then go through the trace, until they catch up with the solver.
class Debugger {
public:
    /// The solver must be paused or ended, and its trace must have a header.
    Debugger(const std::string& trace, SolverControl& control, SessionOptions options,
             Console& console);

    /// Obeys the lines of standard input, up to `quit` or its end.
    void converse();

private:
    /// Returns false for `quit`. An empty line repeats the last move. Throws Error.
    bool obey(const std::string& line);
    void move(std::string_view how);
    [[nodiscard]] bool move_in_trace(std::string_view how);
    void run_solver(std::string_view how);
    void catch_up();
    void back(const std::string& count);
    void show_event() const;
    void print(const std::string& name, bool only_path) const;
    void why(const std::string& question) const;
    void list_breakpoints() const;

    GrowingTrace trace_;
    SolverControl& control_;
    SessionOptions options_;
    Console& console_;
    EventNumber known_ = 0;
    EventNumber at_ = 0;
    std::string last_move_;
};

} // namespace cptrace::terminal
