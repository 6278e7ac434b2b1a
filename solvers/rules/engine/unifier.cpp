// The functions loop along the last argument, since lists are the one thing that nests without
// limit.
#include <cptrace/solvers/rules/engine/unifier.hpp>

namespace cptrace::rules {

Term Unifier::build_new(const Pattern& pattern, Term* slots) {
    if (pattern.shape != Pattern::Shape::compound) {
        const Term variable = heap_.variable();
        if (pattern.shape == Pattern::Shape::slot) {
            fill(slots, pattern.slot, variable);
        }
        return variable;
    }
    Term whole;
    Term* hole = &whole;
    const Pattern* part = &pattern;
    while (part->shape == Pattern::Shape::compound) {
        const Term made = *hole = heap_.allocate(part->term);
        const std::size_t last = made.size() - 1;
        for (std::size_t i = 0; i < last; ++i) {
            made[i] = build(part->arguments[i], slots);
        }
        hole = &made[last];
        part = &part->arguments[last];
    }
    *hole = build(*part, slots);
    return whole;
}

bool Unifier::match_compound(const Pattern& pattern, Term term, Term* slots) {
    for (const Pattern* part = &pattern;;) {
        term = resolved(term);
        if (!term.has(part->term)) {
            return false;
        }
        const std::size_t last = term.size() - 1;
        const bool goes_on = part->arguments[last].shape == Pattern::Shape::compound;
        const bool matches = match(part->arguments, term.cells(), goes_on ? last : last + 1, slots);
        if (!matches || !goes_on) {
            return matches;
        }
        part = &part->arguments[last];
        term = term[last];
    }
}

Term Unifier::evaluate_slowly(const Pattern& pattern, Term* slots) {
    if (pattern.operation == Operation::none) {
        return arithmetic_.evaluate(build(pattern, slots));
    }
    const Term a = evaluate(pattern.arguments[0], slots);
    const Term b = pattern.term.header_size() == 2 ? evaluate(pattern.arguments[1], slots) : a;
    const Term quick = a.is_small() && b.is_small()
                           ? Arithmetic::apply_quickly(pattern.operation, a.value(), b.value())
                           : Term();
    return quick ? quick : arithmetic_.apply(pattern.operation, a, b);
}

void Unifier::bind(Term variable, Term value) {
    heap_.set(variable, Variable::value, value);
    if (variable[Variable::watchers] || notes_all) {
        bound.push_back(variable);
    }
}

/// Of two variables, the one that nothing watches is bound, or else the younger.
bool Unifier::unify_unlike(Term a, Term b) {
    if (!a.is_variable() && !b.is_variable()) {
        return same_number(a, b);
    }
    const auto weight = [](Term variable) {
        return std::pair(static_cast<bool>(variable[Variable::watchers]),
                         -variable[Variable::serial].value());
    };
    if (!a.is_variable() || (b.is_variable() && weight(b) < weight(a))) {
        std::swap(a, b);
    }
    bind(a, b);
    return true;
}

bool Unifier::unify(Term a, Term b) {
    a = resolved(a);
    b = resolved(b);
    if (a == b || !a.is_compound() || !b.is_compound()) {
        return a == b || unify_unlike(a, b);
    }
    return !walker_.any_pair(a, b,
                             [this](Term left, Term right) { return !unify_unlike(left, right); });
}

bool Unifier::unify(const Pattern& pattern, Term term, Term* slots) {
    const Pattern* part = &pattern;
    while (part->shape == Pattern::Shape::compound) {
        term = resolved(term);
        if (!term.has(part->term)) {
            return term.is_variable() && unify(term, build_new(*part, slots));
        }
        const std::size_t last = term.size() - 1;
        for (std::size_t i = 0; i < last; ++i) {
            if (!unify(part->arguments[i], term[i], slots)) {
                return false;
            }
        }
        part = &part->arguments[last];
        term = term[last];
    }
    if (part->shape == Pattern::Shape::slot && !slots[part->slot]) {
        fill(slots, part->slot, resolved(term));
        return true;
    }
    return part->shape == Pattern::Shape::anonymous || unify(build(*part, slots), term);
}

bool Unifier::can_unify(Term a, Term b) {
    const Heap::Mark protection = heap_.protection();
    const Heap::Mark mark = heap_.mark();
    const std::size_t noted = bound.size();
    heap_.protect(mark);
    const bool can = unify(a, b);
    heap_.undo(mark);
    heap_.protect(protection);
    bound.resize(noted);
    return can;
}

} // namespace cptrace::rules
