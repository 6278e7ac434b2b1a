// Turns the terms of one clause, rule or query into patterns and goals.
#pragma once

#include <cptrace/solvers/rules/program/program.hpp>
#include <cptrace/solvers/rules/terms/reader.hpp>

#include <unordered_set>

namespace cptrace::rules {

/// What the sentences of one program share while they are compiled.
struct Workshop {
    explicit Workshop(Program& made) : program(made) {}

    /// Adds a predicate to one of the program's two tables, unless it is there.
    Predicate& declare(Term functor, bool built_in);
    /// The operands of a chain of one infix operator, from the left. They are resolved.
    [[nodiscard]] std::vector<Term> chain(Term term, std::string_view name) const;
    [[nodiscard]] bool is(Term term, std::string_view name, std::size_t arity) const {
        return program.atoms.is(term, name, arity);
    }
    /// For a message.
    [[nodiscard]] std::string shown(Term term) const;

    Program& program;
    /// It has the terms as they were read, and never collects.
    Heap heap{within_address_limit(std::uint64_t{1} << 29U, 2)};
    Budget budget;
    Walker walker{program.atoms, heap, budget};
    Arithmetic arithmetic{program.atoms, heap};
    /// The functors of the facts and heads that some goal asserts.
    std::unordered_set<std::uint64_t> asserted;
};

/// The functions throw Fault.
class Compiler {
public:
    using Variables = std::unordered_set<std::uint64_t>;

    /// No `file` is the built-in clauses.
    Compiler(Workshop& workshop, const Sentence& sentence, std::optional<std::uint32_t> file);

    [[nodiscard]] const Place& place() const { return place_; }
    [[nodiscard]] std::uint32_t slots() const { return slot_count_; }
    /// Gives it the next slot, if it has none yet.
    std::uint32_t slot_of(Term variable);
    /// In the whole sentence.
    [[nodiscard]] std::size_t occurrences(Term variable) const;

    /// Of a callable term. `seen` is for a rule's heads, and gains the variables that are filled.
    const Pattern* arguments(Term term, Variables* seen = nullptr);
    /// Goals that do a body, and then go on with `next`.
    const Goal* body(Term term, const Goal* next) { return goal(term, next, {}); }
    Goal* add(Goal made);

    /// Whether it is made of tests alone, with `,`, `;` and `\+`.
    [[nodiscard]] bool is_test(Term term, std::size_t depth = 0) const;
    /// A null `otherwise` is to backtrack.
    const Goal* test(Term term, const Goal* next, const Goal* otherwise);
    /// A goal of this action, with the predicate and the arguments of a callable term.
    Goal* calling(Goal::Action action, Term term, const Goal* next);

private:
    using CutSlot = std::optional<std::uint32_t>;

    class Deeper {
    public:
        explicit Deeper(std::size_t& depth);
        Deeper(const Deeper&) = delete;
        Deeper& operator=(const Deeper&) = delete;
        ~Deeper() { --depth_; }

    private:
        std::size_t& depth_;
    };

    Pattern pattern(Term term, Variables* seen);
    Pattern leaf(Term term, Variables* seen);
    Pattern compound(Term functor, std::vector<Pattern> arguments);
    const Goal* goal(Term term, const Goal* next, CutSlot cut);
    const Goal* simple_goal(Term term, const Goal* next, CutSlot cut);
    const Goal* conditional(Term condition, const Goal* then, const Goal* otherwise);
    [[nodiscard]] const Predicate* known(Term functor) const;

    Workshop& workshop_;
    Program& program_;
    Place place_;
    std::unordered_map<Atom, std::uint32_t> lines_;
    std::unordered_map<std::uint64_t, std::size_t> occurrences_;
    std::unordered_map<std::uint64_t, std::uint32_t> slots_;
    std::uint32_t slot_count_ = 0;
    std::size_t depth_ = 0;
};

} // namespace cptrace::rules
