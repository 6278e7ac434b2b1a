#include <cptrace/solvers/rules/program/compiler.hpp>

#include <cptrace/solvers/rules/terms/writer.hpp>

#include <fmt/format.h>

namespace cptrace::rules {
namespace {

using Action = Goal::Action;

/// As Goal::orders, or 0 if the name is no comparison of numbers.
std::uint8_t orders_of(std::string_view name) {
    constexpr std::array<std::string_view, 7> names{"", "<", "=:=", "=<", ">", "=\\=", ">="};
    return (std::ranges::find(names, name) - names.begin()) % names.size();
}

} // namespace

bool is_reserved(const Atoms& atoms, Term functor) {
    const std::string& name = atoms.text(functor.header_name());
    const auto among = [&](std::initializer_list<std::string_view> names) {
        return std::ranges::find(names, name) != names.end();
    };
    const std::size_t arity = functor.header_size();
    return (name == "call" && arity >= 1 && arity <= most_extra_arguments + 1) ||
           (arity == 0 && among({"!", "true", "fail", "false"})) || (arity == 1 && name == "\\+") ||
           (arity == 2 && (orders_of(name) != 0 || among({",", ";", "|", "->", ":", "=", "is"})));
}

Predicate& Workshop::declare(Term functor, bool built_in) {
    if (functor.header_size() > most_arguments) {
        throw Fault(
            fmt::format("a predicate has more than {} arguments, the limit", most_arguments));
    }
    Predicate*& entry = (built_in ? program.built_in : program.defined)[functor.bits()];
    if (entry == nullptr) {
        entry = &program.predicates.emplace_back();
        entry->name = functor.header_name();
        entry->arity = functor.header_size();
        entry->number = program.predicates.size() - 1;
    }
    return *entry;
}

std::vector<Term> Workshop::chain(Term term, std::string_view name) const {
    std::vector<Term> operands;
    std::vector<Term> pending{term};
    while (!pending.empty()) {
        const Term next = resolved(pending.back());
        pending.pop_back();
        if (is(next, name, 2)) {
            pending.insert(pending.end(), {next[1], next[0]});
        } else {
            operands.push_back(next);
        }
    }
    return operands;
}

std::string Workshop::shown(Term term) const {
    return term_text(program.atoms, term,
                     {.most_length = 60, .name_variable = [](Term /*variable*/) { return "_"; }});
}

Compiler::Deeper::Deeper(std::size_t& depth) : depth_(depth) {
    if (++depth > most_nesting) {
        throw Fault(fmt::format("terms nest more than {} deep, the limit", most_nesting));
    }
}

Compiler::Compiler(Workshop& workshop, const Sentence& sentence, std::optional<std::uint32_t> file)
    : workshop_(workshop), program_(workshop.program) {
    if (file) {
        place_ = {*file, sentence.line, sentence.last_line};
        lines_.insert(sentence.names.begin(), sentence.names.end());
    }
    workshop.walker.all_variables(sentence.term, [this](Term variable) {
        ++occurrences_[variable.bits()];
        return true;
    });
}

std::uint32_t Compiler::slot_of(Term variable) {
    const auto [entry, added] = slots_.try_emplace(variable.bits(), slot_count_);
    slot_count_ += added ? 1 : 0;
    return entry->second;
}

std::size_t Compiler::occurrences(Term variable) const {
    const auto found = occurrences_.find(variable.bits());
    return found == occurrences_.end() ? 0 : found->second;
}

Goal* Compiler::add(Goal made) {
    made.place = made.place.line == 0 ? place_ : made.place;
    return &program_.goals.emplace_back(made);
}

Pattern Compiler::leaf(Term term, Variables* seen) {
    if (!term.is_variable()) {
        return {.shape = Pattern::Shape::constant,
                .term = term.is_object() ? workshop_.walker.store(term).load(program_.constants)
                                         : term};
    }
    if (occurrences(term) == 1 && !slots_.contains(term.bits())) {
        return {};
    }
    const bool first = seen != nullptr && seen->insert(term.bits()).second;
    return {.shape = first ? Pattern::Shape::first : Pattern::Shape::slot, .slot = slot_of(term)};
}

Pattern Compiler::compound(Term functor, std::vector<Pattern> arguments) {
    const auto is_constant = [](const Pattern& each) {
        return each.shape == Pattern::Shape::constant;
    };
    if (!std::ranges::all_of(arguments, is_constant)) {
        return {Pattern::Shape::compound, workshop_.arithmetic.operation(functor), 0, functor,
                program_.patterns.emplace_back(std::move(arguments)).data()};
    }
    const Term made = program_.constants.allocate(functor);
    std::ranges::transform(arguments, made.cells(), &Pattern::term);
    return {.shape = Pattern::Shape::constant, .term = made};
}

/// It loops along the tail of a list, so that a long one does not nest.
Pattern Compiler::pattern(Term term, Variables* seen) {
    const Deeper deeper(depth_);
    std::vector<Pattern> items;
    for (; term.has(list_functor); term = term[1]) {
        items.push_back(pattern(term[0], seen));
    }
    std::vector<Pattern> parts(term.is_compound() ? term.size() : 0);
    for (std::size_t i = 0; i < parts.size(); ++i) {
        parts[i] = pattern(term[i], seen);
    }
    Pattern result =
        term.is_compound() ? compound(term.header(), std::move(parts)) : leaf(term, seen);
    for (; !items.empty(); items.pop_back()) {
        result = compound(list_functor, {items.back(), result});
    }
    return result;
}

const Pattern* Compiler::arguments(Term term, Variables* seen) {
    std::vector<Pattern> list(term.arity());
    for (std::size_t i = 0; i < list.size(); ++i) {
        list[i] = pattern(term[i], seen);
    }
    return program_.patterns.emplace_back(std::move(list)).data();
}

const Predicate* Compiler::known(Term functor) const {
    const auto built_in = program_.built_in.find(functor.bits());
    return place_.line != 0                      ? program_.find(functor)
           : built_in != program_.built_in.end() ? built_in->second
                                                 : nullptr;
}

Goal* Compiler::calling(Action action, Term term, const Goal* next) {
    const Predicate* predicate = known(term.functor());
    Place place = place_;
    if (const auto line = lines_.find(term.name()); line != lines_.end()) {
        place.line = line->second;
    }
    return add({.action = action,
                .next = next,
                .predicate = predicate != nullptr
                                 ? predicate
                                 : &workshop_.declare(term.functor(), place.line == 0),
                .arguments = arguments(term),
                .place = place});
}

bool Compiler::is_test(Term term, std::size_t depth) const {
    if (!term.is_callable() || depth > most_nesting) {
        return false;
    }
    if (workshop_.is(term, ",", 2) || workshop_.is(term, ";", 2) || workshop_.is(term, "\\+", 1)) {
        return is_test(term[0], depth + 1) && (term.size() == 1 || is_test(term[1], depth + 1));
    }
    const Predicate* predicate = known(term.functor());
    return predicate != nullptr && predicate->builtin.is_test;
}

const Goal* Compiler::test(Term term, const Goal* next, const Goal* otherwise) {
    if (workshop_.is(term, ",", 2)) {
        return test(term[0], test(term[1], next, otherwise), otherwise);
    }
    if (workshop_.is(term, ";", 2)) {
        return test(term[0], next, test(term[1], next, otherwise));
    }
    if (workshop_.is(term, "\\+", 1)) {
        return test(term[0], otherwise != nullptr ? otherwise : add({}), next);
    }
    if (workshop_.is(term, "true", 0)) {
        return next;
    }
    const std::uint8_t orders = term.arity() == 2 ? orders_of(program_.atoms.text(term.name())) : 0;
    Goal* const made = calling(orders != 0 ? Action::compare : Action::test, term, next);
    made->orders = orders;
    made->other = otherwise;
    return made;
}

const Goal* Compiler::conditional(Term condition, const Goal* then, const Goal* otherwise) {
    if (is_test(condition)) {
        return test(condition, then, otherwise);
    }
    const std::uint32_t slot = slot_count_++;
    const Goal* const cut = add({.action = Action::cut_to_slot, .slot = slot, .next = then});
    return add({.action = Action::try_first,
                .slot = slot,
                .next = goal(condition, cut, slot),
                .other = otherwise != nullptr ? otherwise : add({})});
}

const Goal* Compiler::goal(Term term, const Goal* next, CutSlot cut) {
    const Deeper deeper(depth_);
    if (workshop_.is(term, ",", 2)) {
        for (std::vector<Term> parts = workshop_.chain(term, ","); !parts.empty();
             parts.pop_back()) {
            next = goal(parts.back(), next, cut);
        }
        return next;
    }
    if (workshop_.is(term, ";", 2) || workshop_.is(term, "|", 2)) {
        const Goal* const second = goal(term[1], next, cut);
        if (const Term first = term[0]; workshop_.is(first, "->", 2)) {
            return conditional(first[0], goal(first[1], next, cut), second);
        }
        return add({.action = Action::choose, .next = goal(term[0], next, cut), .other = second});
    }
    if (workshop_.is(term, "->", 2)) {
        return conditional(term[0], goal(term[1], next, cut), nullptr);
    }
    if (workshop_.is(term, "\\+", 1)) {
        return conditional(term[0], add({}), next);
    }
    return workshop_.is(term, ":", 2) ? goal(term[1], next, cut) : simple_goal(term, next, cut);
}

const Goal* Compiler::simple_goal(Term term, const Goal* next, CutSlot cut) {
    if (term.is_variable()) {
        return calling(Action::call, workshop_.heap.compound(program_.atoms.intern("call"), term),
                       next);
    }
    if (!term.is_callable()) {
        throw Fault(workshop_.shown(term) + " is no goal");
    }
    if (workshop_.is(term, "!", 0)) {
        return add({.action = cut ? Action::cut_above_slot : Action::cut,
                    .slot = cut.value_or(0),
                    .next = next});
    }
    if (is_test(term)) {
        return test(term, next, nullptr);
    }
    if (term.arity() == 1 && program_.atoms.text(term.name()).starts_with("assert")) {
        const Term head = term[0].has(Term::functor(Atom::neck, 2)) ? term[0][0] : term[0];
        workshop_.asserted.insert(head.is_callable() ? head.functor().bits() : 0);
    }
    return calling(workshop_.is(term, "=", 2)    ? Action::unify
                   : workshop_.is(term, "is", 2) ? Action::evaluate
                                                 : Action::call,
                   term, next);
}

} // namespace cptrace::rules
