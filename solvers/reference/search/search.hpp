// Searches a solver's model: depth first, or under the explaining profile by repairing one path.
#pragma once

#include <cptrace/solvers/reference/kernel/solver.hpp>

namespace cptrace::reference {

/// As in MiniZinc.
enum class VariableOrder : std::uint8_t {
    input_order,
    first_fail,
    anti_first_fail,
    smallest,
    largest,
    occurrence,
    most_constrained,
    max_regret,
    dom_w_deg,
    random,
};

/// MiniZinc's `indomain_min` and so on.
enum class ValueOrder : std::uint8_t {
    min,
    max,
    middle,
    median,
    random,
    split,
    reverse_split,
    split_random,
    interval,
    out_min,
    out_max,
    out_median,
    out_random,
    /// One branch for each value, upwards.
    each,
};

/// Variables that are all fixed before the next phase begins.
struct Phase {
    std::vector<Var> variables;
    VariableOrder variable_order = VariableOrder::input_order;
    ValueOrder value_order = ValueOrder::min;
    Reason reason = Reason::annotated;
    /// If it is not empty, the variables are the starts of tasks with these durations, which share
    /// a resource. The search is then Wolf's Reduce-To-The-Opt: it takes the least earliest start
    /// among the open tasks, and branches on which of them starts then.
    std::vector<Value> durations;
};

struct Restarts {
    enum class Growth : std::uint8_t { never, constant, linear, geometric, luby };

    Growth growth = Growth::never;
    /// The failures that the first dive may have.
    std::uint64_t scale = 1;
    double base = 1;
};

struct SearchCounts {
    /// Choice points, solutions and failures.
    std::uint64_t nodes = 0;
    std::uint64_t failures = 0;
    std::uint64_t solutions = 0;
    std::uint64_t restarts = 0;
    /// Values that shaving tried, and those that it removed.
    std::uint64_t probes = 0;
    std::uint64_t shaved = 0;
};

struct SearchPlan {
    /// Solutions differ in the variables of the phases. Any other variable that is open then is
    /// given the first value that works.
    std::vector<Phase> phases;
    Goal goal = Goal::satisfy;
    Var objective = Var::none;
    /// They are not used to list solutions, nor under the explaining profile.
    Restarts restarts;
    /// Shave before the first decision, and before every so many after it. 0 is never.
    std::uint64_t shave_every = 0;
    std::uint32_t seed = 0;
    /// 0 is no limit. The search stops once it is past the node limit.
    std::uint64_t solution_limit = 0;
    std::uint64_t node_limit = 0;

    std::function<void(const Store&)> on_solution;
    std::function<void(const SearchCounts&)> on_node;
    /// If it is set, an assignment is a solution only if this returns true. It runs other solvers,
    /// each with `Recorder::nested`, the same `stop` and a limit of one solution, and returns false
    /// as soon as one finds none. Each search hangs below the assignment before it, so only the
    /// outermost solver's solutions are leaves. The explaining profile has no tree, and cannot
    /// nest.
    std::function<bool(const Store&)> nested;
    /// If it is set, it is asked before each branching, and true skips that subtree. The search
    /// then ends `incomplete`. It does not go with the explaining profile either.
    std::function<bool(const Store&)> cut;
};

enum class Ending : std::uint8_t {
    exhausted,
    solution_limit,
    node_limit,
    stopped,
    /// It came to its end, but a subtree was cut, or Reduce-To-The-Opt left out schedules with idle
    /// time.
    incomplete,
};

struct SearchResult {
    Ending ending = Ending::exhausted;
    SearchCounts counts;
    /// Of the best solution.
    Objective objective;

    /// What the trace should end with.
    [[nodiscard]] Summary summary() const;
};

SearchResult search(Solver& solver, const SearchPlan& plan);

} // namespace cptrace::reference
