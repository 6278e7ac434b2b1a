// The commands of `cptrace debug`.
#pragma once

#include <cptrace/analyzers/dump/event_lister.hpp>
#include <cptrace/analyzers/path/path_reader.hpp>
#include <cptrace/cli/command_line.hpp>
#include <cptrace/tracer/driver/solver_control.hpp>
#include <cptrace/tracer/growing_trace.hpp>

namespace cptrace::cli {

/// It stands at an event of the trace so far. That is the solver's latest, unless the user has gone
/// back. Steps forward then go through the trace, until they catch up with the solver.
class Debugger {
public:
    /// The solver must be paused or ended, and its trace must have a header.
    Debugger(const std::string& trace, SolverControl& control, Console& console);

    /// Returns false for `quit`. An empty line repeats the last move. Throws Error.
    bool obey(const std::string& line);

private:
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
    Console& console_;
    EventNumber known_ = 0;
    EventNumber at_ = 0;
    std::string last_move_;
};

} // namespace cptrace::cli
