// What every solver of FlatZinc is asked, and how it is watched while it runs.
#pragma once

#include <cptrace/solvers/flatzinc/solution.hpp>

#include <atomic>
#include <functional>
#include <map>

namespace cptrace::flatzinc {

struct SolveOptions {
    Level level = Level::full;
    /// Stop after this many solutions. 0 is no limit, which an optimisation needs to end optimal.
    std::uint64_t solution_limit = 0;
    /// Stop once the solver has counted more nodes than this. 0 is no limit.
    std::uint64_t node_limit = 0;
    /// Ignore the model's search annotations.
    bool free_search = false;
    std::uint32_t seed = 0;
    /// The size of the trace, in bytes, past which recording drops to the search level.
    std::uint64_t max_size = std::uint64_t{2} << 30U;
    /// More than one needs a back end that has threads, and a level below `full`.
    std::uint32_t threads = 1;
    /// Give the last solution in full, for it to be checked.
    bool keeps_solution = false;
    /// Look only for solutions with a better objective than this. Not every back end obeys it.
    std::optional<std::int64_t> better_than;
    /// The values of the back end's own options, by name.
    std::map<std::string, std::string> settings;
    /// For the command line of a solver that is a program of its own.
    std::vector<std::string> flags;
    /// When `SolveMonitor::stop` will be set, in milliseconds, or 0. Such a program is told it.
    std::uint64_t time_limit = 0;
};

/// Other threads, and signal handlers, may use the atomic members while the solver runs.
struct SolveMonitor {
    /// Set it to end the search within one propagation step.
    alignas(64) std::atomic<bool> stop = false;
    alignas(64) std::atomic<std::uint64_t> nodes = 0;
    std::atomic<std::uint64_t> failures = 0;
    std::atomic<std::uint64_t> solutions = 0;

    /// These are called on the solver's thread, if they are set.
    std::function<void(const Solution&, const Objective&)> on_solution;
    /// Each note is in the summary too.
    std::function<void(const std::string&)> on_note;
    /// If it is set, it takes the note that a model fails as it is posted in place of `on_note`,
    /// since that is a verdict, which the caller may want to check first.
    std::function<void(const std::string&)> on_inconsistency;
    /// If it is set, it is told the least and the greatest value that any variable has left after
    /// the first propagation. Not every back end calls it.
    std::function<void(Range)> on_root;
    /// If it is set, it gives the seconds for which a debugger has paused the solver so far.
    std::function<double()> paused_seconds;
    /// The solver sets it if `stop` came before the whole model was posted.
    bool stopped_while_posting = false;
    /// The processor time of a solver that is a program of its own.
    std::atomic<double> outside_seconds = 0;
};

struct SolveResult {
    /// Its `stopped_by` is `node-limit`, `solution-limit`, or `request` for the monitor's `stop`.
    Summary summary;
    /// Whether the whole search space was covered.
    bool exhausted = false;
    /// With `keeps_solution`. Null if there is none, or if it could not be had in full.
    std::shared_ptr<const Assignment> last_solution;
    /// If the solver crashed or printed nonsense: a message that says so. The rest tells how far it
    /// came.
    std::string fault;
    /// The line with which its output ends, if that is not the usual one for its status.
    std::string last_line;
};

} // namespace cptrace::flatzinc
