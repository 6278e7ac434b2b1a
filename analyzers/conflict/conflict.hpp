// Why a model has no solution: a minimal set of its constraints that has none.
#pragma once

#include <cptrace/analyzers/conflict/model_solver.hpp>

#include <functional>

namespace cptrace {

struct Conflict {
    struct Member {
        ModelPiece item;
        /// Its loop instances that are in the conflict, out of `instance_count`. That is 0 for an
        /// item that was not taken apart.
        std::vector<ModelPiece> instances;
        std::size_t instance_count = 0;
        /// The same inside the predicates and globals that it calls. Each has the place of its
        /// part of a predicate, or else that of the call.
        std::vector<ModelPiece> inner;
        std::size_t inner_count = 0;
    };

    struct Domain {
        ModelPiece declaration;
        /// That of the conflict, with this domain alone made wider.
        Verdict widened = Verdict::unknown;
    };

    /// The whole model has a solution without these constraints.
    struct Tradeoff {
        std::vector<ModelPiece> removed;
        std::string solution;
    };

    /// What makes a member false, where that is not plain from its text.
    struct Cause {
        /// `index-out-of-range`, `division-by-zero`, `repeated-variable` or `integer-range`.
        std::string kind;
        ModelPiece place;
        std::string message;
    };

    /// Of the whole model. The rest is empty unless it is unsatisfiable.
    Verdict verdict = Verdict::unknown;
    /// With the declarations and the hard constraints, they have no solution. There are none if
    /// those have none by themselves.
    std::vector<Member> members;
    std::size_t hard_count = 0;
    /// Whether dropping any member is known to give a solution, and the same for the instances.
    bool minimal = false;
    bool instances_minimal = false;
    std::vector<Domain> domains;
    /// All of one size.
    std::vector<Tradeoff> tradeoffs;
    /// Whether no smaller one exists, and whether there are no others of this size.
    bool tradeoffs_smallest = false;
    bool tradeoffs_complete = false;
    std::uint64_t solves = 0;
    /// Of the conflict. If `refuted`, it is the solver's verdict on the whole model that was wrong,
    /// and `verdict` is the right one.
    ModelSolver::Confirmation confirmation;
    /// Whether some part of the work was cut short by the time limit.
    bool out_of_time = false;
    /// The same, by `ConflictOptions::stopped`.
    bool interrupted = false;

    std::vector<Cause> causes;
    /// Further minimal sets, if more than one was asked for, and whether there are no more.
    std::vector<std::vector<ModelPiece>> others;
    bool others_complete = false;
    /// What was assumed beside the model. It is not among the hard constraints that are counted.
    std::vector<std::string> assumptions;
    /// Whether the members are known to conflict without the assumptions too.
    bool needs_no_assumption = false;
    /// With the assumptions, as the model prints it.
    std::string solution;

    /// `interrupt`, `time-limit`, or else empty.
    [[nodiscard]] std::string stopped_by() const {
        return interrupted ? "interrupt" : out_of_time ? "time-limit" : "";
    }
};

struct ConflictOptions {
    /// The items that always stay, and are never blamed.
    Members hard;
    std::size_t most_tradeoffs = 5;
    /// Whether to go on to the loop instances, and to try wider domains.
    bool in_detail = true;
    ModelSolver::Duration time_limit{60};
    /// Asked between solves, if it is set.
    std::function<bool()> stopped;
    /// Told what is being done, if it is set.
    std::function<void(const std::string&)> on_progress;
    /// Whether to have another solver confirm the conflict.
    bool checks = true;
    std::size_t most_conflicts = 1;
    /// In the search for loop instances.
    std::uint64_t most_instance_tests = 300;
};

/// A trace of the whole model tells which constraints took no part, and those are dropped first.
/// When time runs out, the result is the smallest set so far.
[[nodiscard]] Conflict find_conflict(ModelSolver& solver, const ConflictOptions& options);

/// The items that a user means by a name, a line, `6..9` or `file.mzn:6`, or by several of these
/// with commas between them. Throws Error if one means none.
[[nodiscard]] Members items_named(const std::vector<ModelPiece>& items, const std::string& text);

/// Those that `--hard` names, and with any `--soft` all that it does not name. Throws Error.
[[nodiscard]] Members hard_items(const std::vector<ModelPiece>& items,
                                 const std::vector<std::string>& hard,
                                 const std::vector<std::string>& soft);

/// The positions of its members.
[[nodiscard]] Members members_among(const Conflict& conflict, const std::vector<ModelPiece>& items);

} // namespace cptrace
