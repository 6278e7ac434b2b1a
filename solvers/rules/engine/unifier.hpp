// Builds, matches, unifies and evaluates a program's patterns, in the slots of a frame.
#pragma once

#include <cptrace/solvers/rules/program/program.hpp>

namespace cptrace::rules {

/// The cells of a frame. It says what to do once its goals are done, and which firing it serves.
struct Activation {
    enum Cell : std::uint8_t { next_goal, next_frame, cause, cut_height, first_slot };
};

class Unifier {
public:
    Unifier(Heap& heap, Walker& walker, Arithmetic& arithmetic)
        : heap_(heap), walker_(walker), arithmetic_(arithmetic) {}

    /// A slot that is null must lie in a frame, and gets a new variable.
    Term build(const Pattern& pattern, Term* slots) {
        if (pattern.shape == Pattern::Shape::slot && slots[pattern.slot]) [[likely]] {
            return slots[pattern.slot];
        }
        return pattern.shape == Pattern::Shape::constant ? pattern.term : build_new(pattern, slots);
    }

    /// Whether the terms are instances of a head's patterns. It binds nothing, and fills slots.
    [[gnu::always_inline]] bool match(const Pattern* patterns, const Term* terms, std::size_t count,
                                      Term* slots) {
        for (std::size_t i = 0; i < count; ++i) {
            const Pattern& pattern = patterns[i];
            if (pattern.shape == Pattern::Shape::first) {
                slots[pattern.slot] = resolved(terms[i]);
            } else if (pattern.shape == Pattern::Shape::compound) {
                if (!match_compound(pattern, terms[i], slots)) {
                    return false;
                }
            } else if (pattern.shape != Pattern::Shape::anonymous &&
                       !walker_.identical(pattern.shape == Pattern::Shape::slot
                                              ? slots[pattern.slot]
                                              : pattern.term,
                                          terms[i])) {
                return false;
            }
        }
        return true;
    }

    Term evaluate(const Pattern& pattern, Term* slots) {
        const Term plain =
            pattern.shape == Pattern::Shape::slot ? slots[pattern.slot] : pattern.term;
        return plain.is_small() && pattern.shape != Pattern::Shape::compound
                   ? plain
                   : evaluate_slowly(pattern, slots);
    }

    // These leave their bindings if they fail, for backtracking to undo.

    bool unify(Term a, Term b);
    bool unify(const Pattern& pattern, Term term, Term* slots);
    /// Whether they would unify. Nothing is bound, and nothing wakes.
    bool can_unify(Term a, Term b);

    void fill(Term* slots, std::size_t slot, Term value) {
        heap_.set(Term::object(slots - Activation::first_slot - 1), Activation::first_slot + slot,
                  value);
    }

    /// The variables that were bound and have watchers, or all that were if `notes_all`.
    std::vector<Term> bound;
    bool notes_all = false;

private:
    Term build_new(const Pattern& pattern, Term* slots);
    bool match_compound(const Pattern& pattern, Term term, Term* slots);
    Term evaluate_slowly(const Pattern& pattern, Term* slots);
    bool unify_unlike(Term a, Term b);
    void bind(Term variable, Term value);

    Heap& heap_;
    Walker& walker_;
    Arithmetic& arithmetic_;
};

} // namespace cptrace::rules
