#include <cptrace/solvers/rules/engine/builtins.hpp>

#include <cptrace/solvers/rules/engine/machine.hpp>
#include <cptrace/solvers/rules/terms/numbers.hpp>
#include <cptrace/solvers/rules/terms/writer.hpp>

#include <fmt/format.h>

#include <unordered_set>

namespace cptrace::rules {
namespace {

template <bool (Term::*Is)() const, bool Wanted = true>
bool type_test(Machine& /*machine*/, Arguments terms) {
    return (terms[0].*Is)() == Wanted;
}

template <class Relation>
bool in_order(Machine& machine, Arguments terms) {
    return Relation()(machine.walker.compare(terms[0], terms[1]), 0);
}

template <class Relation>
bool compares(Machine& machine, Arguments terms) {
    const Term left = machine.arithmetic.evaluate(terms[0]);
    return Relation()(compare_numbers(left, machine.arithmetic.evaluate(terms[1])), 0);
}

bool is_list(Machine& machine, Arguments terms) {
    Term tail;
    machine.walker.items(terms[0], tail);
    return tail == empty_list;
}

bool compare_terms(Machine& machine, Arguments terms) {
    const int order = machine.walker.compare(terms[1], terms[2]);
    return machine.unifier.unify(terms[0], machine.program.atoms.atom(order < 0    ? "<"
                                                                      : order == 0 ? "="
                                                                                   : ">"));
}

Term with_arguments(Machine& machine, Term name, std::span<const Term> arguments) {
    if (name.is_variable() || name.is_compound() || (!arguments.empty() && !name.is_atom())) {
        refuse_argument(machine, "an atom", name);
    }
    return arguments.empty()
               ? name
               : machine.heap.make(Term::functor(name.name(), arguments.size()), arguments);
}

bool functor_of(Machine& machine, Arguments terms) {
    constexpr std::int64_t most_cells = 1 << 26;
    const Term term = terms[0];
    if (!term.is_variable()) {
        return machine.unifier.unify(terms[1],
                                     term.is_compound() ? Term::atom(term.name()) : term) &&
               machine.unifier.unify(terms[2], Term::small(term.is_compound() ? term.size() : 0));
    }
    const std::int64_t arity = integer_argument(machine, terms[2]);
    if (arity < 0 || arity > most_cells) {
        refuse_argument(machine, "an arity", terms[2]);
    }
    std::vector<Term> arguments;
    while (std::ssize(arguments) < arity) {
        arguments.push_back(machine.heap.variable());
    }
    return machine.unifier.unify(term, with_arguments(machine, terms[1], arguments));
}

bool argument_of(Machine& machine, Arguments terms) {
    const std::int64_t position = integer_argument(machine, terms[0]);
    if (!terms[1].is_compound()) {
        refuse_argument(machine, "a compound term", terms[1]);
    }
    return position >= 1 && static_cast<std::size_t>(position) <= terms[1].size() &&
           machine.unifier.unify(terms[2], terms[1][position - 1]);
}

bool univ(Machine& machine, Arguments terms) {
    const Term term = terms[0];
    if (term.is_variable()) {
        const std::vector<Term> parts = list_argument(machine, terms[1]);
        return !parts.empty() &&
               machine.unifier.unify(
                   term, with_arguments(machine, parts[0], std::span(parts).subspan(1)));
    }
    const Term arguments =
        term.is_compound() ? machine.heap.list({term.cells(), term.size()}) : empty_list;
    return machine.unifier.unify(
        terms[1], machine.heap.compound(
                      Atom::cons, term.is_compound() ? Term::atom(term.name()) : term, arguments));
}

bool term_variables(Machine& machine, Arguments terms) {
    std::vector<Term> found;
    std::unordered_set<std::uint64_t> seen;
    machine.walker.all_variables(terms[0], [&](Term variable) {
        if (seen.insert(variable.bits()).second) {
            found.push_back(variable);
        }
        return true;
    });
    return machine.unifier.unify(terms[1], machine.heap.list(found));
}

/// `sort(Key, Order, List, Sorted)`
bool sort_list(Machine& machine, Arguments terms) {
    const std::int64_t key = integer_argument(machine, terms[0]);
    const std::string order = terms[1].is_atom() ? machine.program.atoms.text(terms[1].name()) : "";
    if (order != "@<" && order != "@=<" && order != "@>" && order != "@>=") {
        refuse_argument(machine, "@<, @=<, @> or @>=", terms[1]);
    }
    std::vector<Term> items = list_argument(machine, terms[2]);
    for (const Term item : items) {
        if (key != 0 && (!item.is_compound() || static_cast<std::size_t>(key) > item.size())) {
            refuse_argument(machine, "a term that has the key", item);
        }
    }
    const auto compare = [&](Term a, Term b) {
        machine.budget.spend();
        return key == 0 ? machine.walker.compare(a, b)
                        : machine.walker.compare(a[key - 1], b[key - 1]);
    };
    std::stable_sort(items.begin(), items.end(), [&, falling = order[1] == '>'](Term a, Term b) {
        return (falling ? compare(b, a) : compare(a, b)) < 0;
    });
    if (order.size() == 2) {
        items.erase(std::unique(items.begin(), items.end(),
                                [&](Term a, Term b) { return compare(a, b) == 0; }),
                    items.end());
    }
    return machine.unifier.unify(terms[3], machine.heap.list(items));
}

/// `'$skip_list'(List, Length, Tail)`
bool skip_list(Machine& machine, Arguments terms) {
    Term tail;
    const std::size_t length = machine.walker.items(terms[0], tail).size();
    return machine.unifier.unify(terms[1], Term::small(length)) &&
           machine.unifier.unify(terms[2], tail);
}

bool find_member(Machine& machine, Arguments terms) {
    Term list = terms[1];
    for (; list.has(list_functor); list = resolved(list[1])) {
        machine.budget.spend();
        const Term item = resolved(list[0]);
        if (item == terms[0] || ((item.is_object() || terms[0].is_object()) &&
                                 machine.unifier.can_unify(item, terms[0]))) {
            return machine.unifier.unify(item, terms[0]);
        }
    }
    return list.is_variable() &&
           machine.unifier.unify(
               list, machine.heap.compound(Atom::cons, terms[0], machine.heap.variable()));
}

/// `'$constraints'(Pattern, List)`, newest first.
bool list_constraints(Machine& machine, Arguments terms) {
    const Predicate* const only =
        terms[0].is_callable() ? machine.program.find(terms[0].functor()) : nullptr;
    std::vector<Term> found =
        only != nullptr || terms[0].is_variable() ? machine.constraints(only) : std::vector<Term>();
    std::ranges::reverse(found);
    return machine.unifier.unify(terms[1], machine.heap.list(found));
}

Term dynamic_head(Machine& machine, Term head) {
    const Predicate* const known =
        head.is_callable() ? machine.program.find(head.functor()) : nullptr;
    if (!head.is_callable() || is_reserved(machine.program.atoms, head.functor()) ||
        (known != nullptr && known->sort != Predicate::Sort::undefined)) {
        refuse_argument(machine, "a dynamic predicate", head);
    }
    machine.database.declare(head.functor());
    return head;
}

template <bool InFront>
bool assert_clause(Machine& machine, Arguments terms) {
    const bool has_body = terms[0].has(Term::functor(Atom::neck, 2));
    const Term clause =
        has_body ? terms[0] : machine.heap.compound(Atom::neck, terms[0], Term::atom(Atom::truth));
    dynamic_head(machine, resolved(clause[0]));
    machine.database.add(clause, machine.walker, InFront);
    return true;
}

bool throw_term(Machine& machine, Arguments terms) {
    throw Fault("the program throws " +
                term_text(machine.program.atoms, terms[0], {.most_length = 300}));
}

const auto test_entries = std::to_array<BuiltinEntry>({
    {"true", 0, [](Machine&, Arguments) { return true; }},
    {"fail", 0, [](Machine&, Arguments) { return false; }},
    {"false", 0, [](Machine&, Arguments) { return false; }},
    {"var", 1, type_test<&Term::is_variable>},
    {"nonvar", 1, type_test<&Term::is_variable, false>},
    {"atom", 1, [](Machine&, Arguments a) { return a[0].is_atom() && a[0] != empty_list; }},
    {"string", 1, type_test<&Term::is_string>},
    {"number", 1, type_test<&Term::is_number>},
    {"integer", 1, type_test<&Term::is_integer>},
    {"compound", 1, type_test<&Term::is_compound>},
    {"callable", 1, type_test<&Term::is_callable>},
    {"float", 1, [](Machine&, Arguments a) { return a[0].is(Kind::real); }},
    {"rational", 1, [](Machine&, Arguments a) { return a[0].is_number() && !a[0].is(Kind::real); }},
    {"atomic", 1, [](Machine&, Arguments a) { return !a[0].is_variable() && !a[0].is_compound(); }},
    {"ground", 1, [](Machine& m, Arguments a) { return m.walker.is_ground(a[0]); }},
    {"is_list", 1, is_list},
    {"==", 2, [](Machine& m, Arguments a) { return m.walker.identical(a[0], a[1]); }},
    {"\\==", 2, [](Machine& m, Arguments a) { return !m.walker.identical(a[0], a[1]); }},
    {"\\=", 2, [](Machine& m, Arguments a) { return !m.unifier.can_unify(a[0], a[1]); }},
    {"@<", 2, in_order<std::less<>>},
    {"@>", 2, in_order<std::greater<>>},
    {"@=<", 2, in_order<std::less_equal<>>},
    {"@>=", 2, in_order<std::greater_equal<>>},
    {"<", 2, compares<std::less<>>},
    {">", 2, compares<std::greater<>>},
    {"=<", 2, compares<std::less_equal<>>},
    {">=", 2, compares<std::greater_equal<>>},
    {"=:=", 2, compares<std::equal_to<>>},
    {"=\\=", 2, compares<std::not_equal_to<>>},
});

const auto action_entries = std::to_array<BuiltinEntry>({
    {"=", 2, [](Machine& m, Arguments a) { return m.unifier.unify(a[0], a[1]); }},
    {"is", 2,
     [](Machine& m, Arguments a) { return m.unifier.unify(a[0], m.arithmetic.evaluate(a[1])); }},
    {"compare", 3, compare_terms},
    {"functor", 3, functor_of},
    {"$arg", 3, argument_of},
    {"=..", 2, univ},
    {"copy_term", 2,
     [](Machine& m, Arguments a) {
         return m.unifier.unify(a[1], m.walker.store(a[0]).load(m.heap));
     }},
    {"term_variables", 2, term_variables},
    {"sort", 4, sort_list},
    {"$skip_list", 3, skip_list},
    {"memberchk", 2, find_member},
    {"throw", 1, throw_term},
    {"$refuse", 2,
     [](Machine& m, Arguments a) -> bool {
         refuse_argument(m, term_text(m.program.atoms, a[0], {false}), a[1]);
     }},
    {"$constraints", 2, list_constraints},
    {"$height", 1,
     [](Machine& m, Arguments a) { return m.unifier.unify(a[0], Term::small(m.height())); }},
    {"$cut", 1,
     [](Machine& m, Arguments a) {
         m.cut(integer_argument(m, a[0]));
         return true;
     }},
    {"$open_bag", 0,
     [](Machine& m, Arguments) {
         m.database.open_bag();
         return true;
     }},
    {"$add_to_bag", 1,
     [](Machine& m, Arguments a) {
         m.database.add_to_bag(a[0], m.walker);
         return true;
     }},
    {"$close_bag", 1,
     [](Machine& m, Arguments a) { return m.unifier.unify(a[0], m.database.close_bag(m.heap)); }},
    {"assert", 1, assert_clause<false>},
    {"assertz", 1, assert_clause<false>},
    {"asserta", 1, assert_clause<true>},
    {"$clauses", 2,
     [](Machine& m, Arguments a) {
         return m.unifier.unify(a[1], m.database.clauses(dynamic_head(m, a[0]), m.heap));
     }},
    {"$erase", 2,
     [](Machine& m, Arguments a) {
         return m.database.erase(dynamic_head(m, a[0]).functor(), integer_argument(m, a[1]));
     }},
});

} // namespace

std::vector<BuiltinEntry> builtins() {
    std::vector<BuiltinEntry> all = text_builtins();
    all.insert(all.end(), action_entries.begin(), action_entries.end());
    for (const BuiltinEntry& test : test_entries) {
        all.emplace_back(test).is_test = true;
    }
    return all;
}

void refuse_argument(const Machine& machine, std::string_view needed, Term given) {
    throw Fault(fmt::format("expected {}, but found {}", needed,
                            resolved(given).is_variable()
                                ? "an unbound variable"
                                : term_text(machine.program.atoms, given, {.most_length = 60})));
}

std::int64_t integer_argument(const Machine& machine, Term term) {
    if (!term.is_small()) {
        refuse_argument(machine, "an integer", term);
    }
    return term.value();
}

std::vector<Term> list_argument(Machine& machine, Term term) {
    Term tail;
    std::vector<Term> items = machine.walker.items(term, tail);
    if (tail != empty_list) {
        refuse_argument(machine, "a list", term);
    }
    return items;
}

} // namespace cptrace::rules
