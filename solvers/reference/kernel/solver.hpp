// Variables, constraints, and the one loop that propagates them to a fixpoint.
#pragma once

#include <cptrace/solvers/reference/kernel/agenda.hpp>
#include <cptrace/solvers/reference/kernel/branch.hpp>
#include <cptrace/solvers/reference/kernel/explanations.hpp>
#include <cptrace/solvers/reference/kernel/recorder.hpp>

#include <unordered_map>

namespace cptrace::reference {

class Solver;

/// Decides which propagator runs when, in place of the solver's queue.
class Strategy {
public:
    Strategy() = default;
    Strategy(const Strategy&) = delete;
    Strategy& operator=(const Strategy&) = delete;
    virtual ~Strategy() = default;

    /// Calls `narrow` as it likes. The solver then runs whatever is still due, so no strategy can
    /// change the fixpoint.
    virtual void run(Solver& solver) = 0;
};

struct Settings {
    Family profile = Family::event;
    /// Null is first in, first out.
    std::unique_ptr<Schedule> schedule;
    Recording recording;
    /// Setting it, from any thread, ends propagation and search within one step.
    const std::atomic<bool>* stop = nullptr;
    /// It may be null, and needs the `event` profile. Its trace needs `make_strategy_header`.
    std::unique_ptr<Strategy> strategy;
};

enum class Propagation : std::uint8_t { stable, failed, interrupted };

/// With an emitter, destroy the solver before finishing the trace. The functions throw Error when
/// they are misused.
class Solver final : private Store::Observer {
public:
    explicit Solver(Settings settings = {});
    Solver(const Solver&) = delete;
    Solver& operator=(const Solver&) = delete;
    ~Solver() = default;

    // The model.

    /// The domain is cut to `any_value`, and must then not be empty.
    Var variable(std::string name, RangeSet domain);
    /// The same, but that an empty domain is declared as it is. Nothing may then propagate on it.
    Var variable(VariableDeclaration declaration);
    Var constant(Value value);

    /// An empty scope stands for the propagator's variables.
    Constraint declare(PropagatorPtr propagator, ConstraintDeclaration declaration);
    /// Under `indexical` this propagates to the fixpoint. Under `event` the constraint runs once.
    /// Under `explaining` nothing runs before `propagate`, and any decisions are dropped first.
    /// Nor does anything run under a strategy.
    void post(Constraint constraint);
    Constraint post(PropagatorPtr propagator, std::string text = {});

    Propagation propagate();
    [[nodiscard]] const Store& store() const { return store_; }
    [[nodiscard]] Family profile() const { return profile_; }
    [[nodiscard]] bool failed() const { return failed_; }
    /// Of a failure. `Constraint::none` for a decision of a tree search.
    [[nodiscard]] Constraint rejected() const { return rejected_; }
    [[nodiscard]] std::uint64_t propagations() const { return propagations_; }

    // Only under `explaining`.

    /// Takes a constraint out, with any decisions, and restores the values that depended on them.
    /// After `propagate` the domains are as if it had never been posted. It can be posted again.
    void retract(Constraint constraint);
    /// Why a value is gone. Empty if no constraint removed it.
    [[nodiscard]] Explanation explain(Var x, Value value) const {
        return explanations_.of(x, value);
    }
    /// After a failure: constraints that cannot hold together.
    [[nodiscard]] const Explanation& conflict() const { return conflict_; }

    // For strategies.

    /// In the order of their posts.
    [[nodiscard]] const std::vector<Constraint>& posted() const { return posted_; }
    /// Whether it has not run yet, or one of its variables has changed since it last rested.
    [[nodiscard]] bool is_due(Constraint constraint) const;
    /// Runs it once, unless the solver has failed or is stopped. True if it reduced or failed.
    bool narrow(Constraint constraint);

    // For searches.

    struct Mark {
        Store::Mark store;
        std::size_t agenda = 0;
    };

    /// Posts a decision. Only under `explaining` does it stand as a constraint, and is returned.
    Constraint decide(const Branch& branch);
    /// Under `explaining`: takes these constraints out, and puts back a rejected one that is not
    /// among them.
    void repair(std::vector<Constraint> constraints);
    /// Throws Error for a second tree search, since the first one's bounds and tree still stand.
    void begin_search();
    /// Under the other profiles, at a fixpoint.
    [[nodiscard]] Mark mark() { return {store_.mark(), agenda_.mark()}; }
    void undo(const Mark& mark);
    /// As Store::set.
    void set(std::uint64_t& cell, std::uint64_t value) { store_.set(cell, value); }
    /// Sets back every cell, so that a search can take its own with it when it ends.
    void end_search();

    [[nodiscard]] bool stopped() const { return stop_->load(std::memory_order_relaxed); }
    [[nodiscard]] const Watches& watches(Constraint constraint) const {
        return entries_[number(constraint)].watches;
    }
    /// The number of posted constraints on a variable, without the decisions.
    [[nodiscard]] std::uint32_t degree(Var x) const { return degrees_[number(x)]; }
    [[nodiscard]] Recorder& recorder() { return recorder_; }

private:
    struct Entry {
        PropagatorPtr propagator;
        ConstraintId id = ConstraintId::none;
        /// Whether one variable is several of its arguments.
        bool aliased = false;
        bool posted = false;
        /// The variable that the trace empties if the constraint fails without emptying one.
        Var witness = Var::none;
        Watches watches;
        bool narrowed = false;
    };

    Var add(const RangeSet& domain);
    [[nodiscard]] Entry make_entry(PropagatorPtr propagator) const;
    void enter(Constraint constraint);
    Propagation run_agenda();
    Propagation run_strategy();
    bool run(Constraint constraint, bool just_posted);
    bool conclude(Outcome outcome, Var witness, bool just_posted);
    void reducing(Var x, Ranges removed, Range bounds_after) override;
    void report(Var x, Ranges removed, Range after, Var unread);
    void reject(Var witness);
    void drop_decisions();

    Family profile_;
    const std::atomic<bool>* stop_;
    Store store_;
    Agenda agenda_;
    Explanations explanations_{store_};
    Recorder recorder_;
    std::unique_ptr<Strategy> strategy_;
    /// Only under a strategy.
    std::vector<Constraint> posted_;

    std::vector<Entry> entries_;
    /// Entries of decisions that have been taken out.
    std::vector<Constraint> vacant_;
    std::vector<std::uint32_t> degrees_;
    std::unordered_map<Value, Var> constants_;
    Var placeholder_ = Var::none;

    Constraint active_ = Constraint::none;
    ConstraintId active_id_ = ConstraintId::none;
    bool failed_ = false;
    Constraint rejected_ = Constraint::none;
    Explanation conflict_;
    bool searched_ = false;
    std::uint64_t propagations_ = 0;
};

} // namespace cptrace::reference
