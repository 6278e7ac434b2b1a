// A CHR program and its query, compiled into the graph of goals that the engine walks.
#pragma once

#include <cptrace/schema/catalog.hpp>
#include <cptrace/solvers/rules/terms/arithmetic.hpp>
#include <cptrace/solvers/rules/terms/walker.hpp>

namespace cptrace::rules {

class Machine;
struct Predicate;

inline constexpr std::size_t most_heads = 16;
inline constexpr std::size_t most_arguments = 255;
/// Those that call/N adds to a goal.
inline constexpr std::size_t most_extra_arguments = 7;

/// The built-in clauses have no line.
struct Place {
    std::uint32_t file = 0;
    std::uint32_t line = 0;
    std::uint32_t last_line = 0;
};

/// A term of the program. Its variables are slots of a frame, which are null until they are used.
struct Pattern {
    enum class Shape : std::uint8_t {
        constant,
        slot,
        /// In a rule's head: the variable's first occurrence, which fills its slot.
        first,
        /// A variable that occurs nowhere else.
        anonymous,
        compound,
    };

    Shape shape = Shape::anonymous;
    /// What a compound does in arithmetic.
    Operation operation = Operation::none;
    std::uint32_t slot = 0;
    /// A constant, or a compound's functor.
    Term term;
    const Pattern* arguments = nullptr;
};

struct Goal {
    enum class Action : std::uint8_t {
        // Tests bind nothing, and so need no choice point. If one fails, it goes on with `other`.
        compare,
        test,
        /// In a guard: `is`, with a new variable on its left.
        define,

        fail,
        proceed,
        unify,
        evaluate,
        call,
        /// Leaves `other` to backtrack to.
        choose,
        /// The same, and keeps in a slot the height to cut back to.
        try_first,
        cut_to_slot,
        /// For a cut within a condition, which spares the choice of the else branch.
        cut_above_slot,
        cut,
        /// The guard has held.
        commit,
        answer,

        // The engine's own frames go on with these.
        retry,
        resume,
        wake,
    };

    Action action = Action::fail;
    /// For `compare`: bits for below, equal and above, of which those that pass are set.
    std::uint8_t orders = 0;
    std::uint32_t slot = 0;
    const Goal* next = nullptr;
    const Goal* other = nullptr;
    const Predicate* predicate = nullptr;
    const Pattern* arguments = nullptr;
    Place place;
};

struct Clause {
    /// The first argument's functor, or itself if it is one word. Null matches anything.
    Term key;
    const Pattern* head = nullptr;
    std::uint32_t slots = 0;
    const Goal* body = nullptr;
};

struct Rule {
    std::string name;
    /// `simplification`, `propagation` or `simpagation`.
    std::string_view kind;
    Place place;
    std::uint32_t number = 0;
    bool has_history = false;
    /// Whether the newest of some constraints is sure to meet them in this rule, unless they wake.
    bool fires_in_order = false;

    /// The tests with which the guard starts, which end in `proceed` or `fail`. May be null.
    const Goal* tests = nullptr;
    /// If there is more to the guard, the body starts with that and `commit`.
    bool commits_late = false;
    const Goal* body = nullptr;
    /// The slots that the heads and the tests fill come first.
    std::uint32_t filled_slots = 0;
    std::uint32_t slots = 0;
};

struct Head {
    const Predicate* constraint = nullptr;
    const Pattern* arguments = nullptr;
    bool removed = false;
    /// Among the heads as they are written.
    std::uint32_t position = 0;
    /// Tests of the guard that can already be made, and may spare the look for further partners.
    std::vector<const Goal*> filters;

    // For a partner.

    /// The index of its constraint in which to look.
    std::uint32_t index = 0;
    /// With no key: a known slot that lies deeper in it. If that is a variable, its watchers serve.
    std::optional<std::uint32_t> shared_slot;
    /// Whether an earlier head is of the same constraint.
    bool may_repeat = false;
};

/// One head of a rule as the active one, and then its partners in the order of their look-up.
struct Occurrence {
    const Rule* rule = nullptr;
    std::vector<Head> heads;
    const Occurrence* next = nullptr;
};

/// The constraints of one predicate, hashed on some arguments. With none it is one list.
struct Index {
    std::vector<std::uint32_t> arguments;
    /// Its cell in the store.
    std::uint32_t cell = 0;
};

using Builtin = bool (*)(Machine&, const Term* arguments);

struct BuiltinEntry {
    std::string_view name;
    std::size_t arity = 0;
    Builtin function = nullptr;
    /// Whether it binds nothing, and has no effect.
    bool is_test = false;
};

struct Predicate {
    /// What is not defined may still be asserted.
    enum class Sort : std::uint8_t { undefined, clauses, constraint, builtin, meta_call };

    Atom name = Atom::nil;
    std::uint32_t arity = 0;
    Sort sort = Sort::undefined;
    /// Of its declaration or its first clause.
    Place place;
    /// Among those of the program, for counting.
    std::uint32_t number = 0;

    BuiltinEntry builtin;
    std::vector<Clause> clauses;

    // For a constraint.

    const Occurrence* occurrences = nullptr;
    std::vector<Index> indexes;
    /// The cell of the store that counts them.
    std::uint32_t count_cell = 0;
    /// The arguments that are declared `+`, and the others that some head or guard looks at.
    std::vector<std::uint32_t> ground_arguments;
    std::vector<std::uint32_t> watched_arguments;
};

struct Query {
    Place place;
    const Goal* body = nullptr;
    std::uint32_t slots = 0;
    /// Of the first slots.
    std::vector<std::string> names;
};

/// The goals point into it, so it cannot be moved.
struct Program {
    /// The user's definition, or else the built-in one, or else null.
    [[nodiscard]] const Predicate* find(Term functor) const;
    /// Such as `rules.pl:12`.
    [[nodiscard]] std::string describe(const Place& place) const;
    [[nodiscard]] std::string indicator(const Predicate& predicate) const;

    Atoms atoms;
    /// It never collects.
    Heap constants{within_address_limit(std::uint64_t{1} << 28U, 16)};
    /// The query is the last.
    std::vector<SourceFile> files;
    std::vector<std::string> warnings;
    bool prefer_rationals = false;
    /// Whether a guard fails if it binds a variable of a constraint.
    bool checks_guards = false;

    std::deque<Predicate> predicates;
    /// By functor. The built-in clauses see only the second, so a program may define `append/3`.
    std::unordered_map<std::uint64_t, Predicate*> defined;
    std::unordered_map<std::uint64_t, Predicate*> built_in;
    /// The functors that are declared dynamic, and their clauses as `Head :- Body`.
    std::vector<Term> dynamic_functors;
    std::vector<StoredTerm> dynamic_clauses;
    std::deque<Rule> rules;
    Query query;
    std::uint32_t store_cells = 0;
    std::uint32_t most_filled_slots = 0;

    std::deque<Occurrence> occurrences;
    std::deque<Goal> goals;
    std::deque<std::vector<Pattern>> patterns;
};

/// Whether the compiler gives this functor a meaning, which no program can change.
[[nodiscard]] bool is_reserved(const Atoms& atoms, Term functor);

/// Says that there is no such predicate, and which there are of that name.
[[nodiscard]] std::string undefined_text(const Program& program, Term functor);

/// As Clause::key, of a resolved term.
[[nodiscard]] inline Term key_of(Term term) {
    return !term.is_object() ? term : term.is_compound() ? term.header() : Term();
}

} // namespace cptrace::rules
