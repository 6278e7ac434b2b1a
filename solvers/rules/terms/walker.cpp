#include <cptrace/solvers/rules/terms/walker.hpp>

#include <cptrace/solvers/rules/terms/numbers.hpp>

namespace cptrace::rules {
namespace {

std::uint64_t hash_nodes(Term term, int& nodes_left) {
    term = resolved(term);
    if (!term.is_object() || term.is_variable()) {
        return term.is_object() ? ~term[Variable::serial].bits() : term.bits();
    }
    std::uint64_t hash = term.header().bits();
    for (std::size_t i = 0; i < term.size() && nodes_left-- > 0; ++i) {
        hash = mixed(hash,
                     term.kind() >= Kind::big ? term[i].bits() : hash_nodes(term[i], nodes_left));
    }
    return hash;
}

/// The standard order has variables, numbers, atoms, strings and then compounds.
int rank_of(Term term) {
    return term.is_variable() ? 0
           : term.is_number() ? 1
           : term.is_atom()   ? 2
           : term.is_string() ? 3
                              : 4;
}

void store_number(Term number, std::vector<Term>& words) {
    if (!number.is_object()) {
        return words.push_back(number);
    }
    words.insert(words.end(), {Term(), number.header()});
    for (const Term cell : std::span(number.cells(), number.size())) {
        number.kind() == Kind::rational ? store_number(cell, words) : words.push_back(cell);
    }
}

} // namespace

std::uint64_t hash_structure(Term term) {
    int nodes_left = 64;
    return hash_nodes(term, nodes_left);
}

bool same_number(Term a, Term b) {
    if (!a.is_object() || !a.is_number() || !b.has(a.header())) {
        return false;
    }
    return a.kind() == Kind::rational ? compare_numbers(a, b) == 0
                                      : std::equal(a.cells(), a.cells() + a.size(), b.cells());
}

bool Walker::identical_objects(Term a, Term b) {
    a = resolved(a);
    b = resolved(b);
    if (a == b || !a.is_compound()) {
        return a == b || same_number(a, b);
    }
    return !any_pair(a, b, [](Term left, Term right) { return !same_number(left, right); });
}

int Walker::compare_nodes(Term a, Term b) const {
    if (rank_of(a) != rank_of(b)) {
        return rank_of(a) - rank_of(b);
    }
    if (a.is_variable()) {
        return a[Variable::serial].value() < b[Variable::serial].value() ? -1 : 1;
    }
    if (a.is_number()) {
        const int order = compare_numbers(a, b);
        return order != 0 ? order : int{b.is(Kind::real)} - int{a.is(Kind::real)};
    }
    if (a.arity() != b.arity()) {
        return a.arity() < b.arity() ? -1 : 1;
    }
    return atoms_.text(a.name()).compare(atoms_.text(b.name()));
}

int Walker::compare(Term a, Term b) {
    int order = 0;
    any_pair(a, b,
             [&](Term left, Term right) { return (order = compare_nodes(left, right)) != 0; });
    return order;
}

StoredTerm Walker::store(Term root) {
    StoredTerm stored;
    std::unordered_map<std::uint64_t, std::int64_t> numbers;
    all_nodes(root, [&](Term term) {
        if (!term.is_object() || term.is_number()) {
            store_number(term, stored.words);
            return true;
        }
        stored.words.insert(stored.words.end(), {Term(), term.header()});
        if (term.is_variable()) {
            stored.words.push_back(
                Term::small(numbers.try_emplace(term.bits(), numbers.size()).first->second));
        }
        return true;
    });
    return stored;
}

Term StoredTerm::load(Heap& heap) const {
    Term root;
    std::vector<Term*> holes{&root};
    std::vector<Term> variables;
    for (auto word = words.begin(); !holes.empty();) {
        Term& hole = *holes.back();
        holes.pop_back();
        if ((hole = *word++)) {
            continue;
        }
        const Term header = *word++;
        if (header.header_kind() == Kind::variable) {
            const auto number = static_cast<std::size_t>(word++->value());
            if (number == variables.size()) {
                variables.push_back(heap.variable());
            }
            hole = variables[number];
        } else if (header.header_kind() >= Kind::big) {
            hole = heap.make(header, {word, header.header_size()});
            word += header.header_size();
        } else {
            hole = heap.allocate(header);
            for (std::size_t i = header.header_size(); i-- > 0;) {
                holes.push_back(&hole[i]);
            }
        }
    }
    return root;
}

std::vector<Term> Walker::items(Term list, Term& tail) {
    std::vector<Term> found;
    visited_ = 0;
    for (tail = resolved(list); tail.has(list_functor); tail = resolved(tail[1])) {
        count(1);
        found.push_back(resolved(tail[0]));
    }
    return found;
}

} // namespace cptrace::rules
