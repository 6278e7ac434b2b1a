// Runs a query under CHR's refined operational semantics, with Prolog's backtracking.
//
// Nothing recurses with the program: what is left to do is a chain of frames in the heap. Each step
// does one goal, and the heap collects only between steps.
#pragma once

#include <cptrace/solvers/rules/engine/database.hpp>
#include <cptrace/solvers/rules/engine/recorder.hpp>
#include <cptrace/solvers/rules/engine/store.hpp>
#include <cptrace/solvers/rules/engine/unifier.hpp>

#include <array>

namespace cptrace::rules {

class Machine {
public:
    /// The recorder may be null. Both must outlive the machine.
    Machine(Program& compiled, std::uint64_t most_bytes, Recorder* recorder);

    /// Runs to the next answer. False if there is none. Throws Error and Stopped.
    bool next_answer();
    /// Whether backtracking has anywhere to go.
    [[nodiscard]] bool has_choices() const { return !choices_.empty(); }
    /// At an answer: the query's variables.
    [[nodiscard]] std::vector<Term> query_values();
    /// The constraints of the store as terms, oldest first. Null is of every predicate.
    [[nodiscard]] std::vector<Term> constraints(const Predicate* only);

    // For built-ins.

    [[nodiscard]] std::size_t height() const { return choices_.size(); }
    /// Drops the choices above a height.
    void cut(std::size_t height);

    Program& program;
    Heap heap;
    Budget budget;
    Walker walker{program.atoms, heap, budget};
    Arithmetic arithmetic{program.atoms, heap};
    Unifier unifier{heap, walker, arithmetic};
    Database database;
    /// Takes what the program prints.
    std::function<void(std::string_view)> output;
    /// The characters printed since the last line end.
    std::size_t column = 0;

    /// By the number of each rule, and of each predicate.
    std::vector<std::uint64_t> firings;
    std::vector<std::uint64_t> calls;

private:
    struct Continuation {
        const Goal* goal = nullptr;
        Term frame;
    };

    struct Choice {
        Continuation alternative;
        Heap::Mark mark;
    };

    // Control, in machine.cpp.

    bool run();
    bool step();
    void go_on(Continuation next) { now_ = next; }
    [[nodiscard]] static Continuation after(Term frame) {
        return {&frame[Activation::next_goal].as<Goal>(), frame[Activation::next_frame]};
    }
    [[nodiscard]] Continuation after_goal() const;
    /// The caller must fill its slots.
    Term new_frame(Continuation next, std::size_t slots);
    void push_choice(Continuation alternative, bool decides);
    bool backtrack();
    void report_failure();
    void collect();
    bool holds(const Goal& test, Term* slots);
    bool call(const Predicate& predicate, Continuation next);
    bool call_term(std::size_t extra, Continuation next);
    bool call_helper(std::string_view name, std::initializer_list<Term> arguments,
                     Continuation next);
    bool call_clauses(const Predicate& predicate, std::size_t first, Continuation next);
    /// Wakes the watchers of what was bound, and then goes on.
    bool settle(Continuation next);
    void wake_next();
    [[nodiscard]] Term goal_term(const Predicate& predicate, const Term* arguments);

    // Rules, in firing.cpp.

    void activate(const Occurrence* occurrence, bool resuming, Continuation next);
    void resume();
    bool commit();
    const Occurrence& load_search(Term frame);
    bool find_partners(const Occurrence& occurrence, bool resuming);
    bool accepts(const Head& head, std::size_t level, Term held);
    bool passes(const Goal* tests);
    bool passes_filters(const Head& head);
    Term candidates(const Head& head);
    bool may_fire(const Occurrence& occurrence);
    [[nodiscard]] bool needs_history(const Occurrence& occurrence) const;
    std::span<const Term> written_heads(const Occurrence& occurrence);
    void apply(const Occurrence& occurrence);
    void start_body(const Occurrence& occurrence, Continuation next);

    Recorder* recorder_;
    Store store_{program, heap, walker};
    Continuation now_;
    std::vector<Choice> choices_;
    bool started_ = false;
    /// The firing that the current goal serves, as the recorder numbers it.
    Term cause_ = Term::small(0);

    /// For messages: the latest call that the user wrote, a guard's test while it is made, and the
    /// predicate that `arguments_` are for.
    const Goal* site_ = nullptr;
    const Goal* testing_ = nullptr;
    const Predicate* called_ = nullptr;

    // These hold terms only within a step.

    std::array<Term, most_arguments> arguments_;
    /// A search for partners: its slots, the active constraint and then the partners, and the links
    /// on which they were found.
    std::vector<Term> slots_;
    std::array<Term, most_heads> heads_;
    std::array<Term, most_heads> links_;
    std::array<Term, most_heads> written_;
    std::vector<Term> woken_;
};

/// What the engine's own frames go on with.
inline constexpr Goal retry_goal{Goal::Action::retry};
inline constexpr Goal resume_goal{Goal::Action::resume};
inline constexpr Goal wake_goal{Goal::Action::wake};

} // namespace cptrace::rules
