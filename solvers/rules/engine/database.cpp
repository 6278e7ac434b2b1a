#include <cptrace/solvers/rules/engine/database.hpp>

#include <cptrace/solvers/rules/program/program.hpp>

namespace cptrace::rules {
namespace {

std::uint64_t bytes_of(const StoredTerm& term) {
    constexpr std::uint64_t overhead = 96;
    return overhead + term.words.capacity() * sizeof(Term);
}

Term first_key(Term head) {
    return head.is_compound() ? key_of(resolved(head[0])) : Term();
}

} // namespace

StoredTerm Database::counted(StoredTerm term) {
    if ((bytes_ += bytes_of(term)) > most_bytes_) {
        throw Stopped{"memory-limit"};
    }
    return term;
}

void Database::add(Term clause, Walker& walker, bool in_front) {
    const Term head = resolved(clause[0]);
    ++added_;
    predicates_[head.functor().bits()][in_front ? -added_ : added_] = {
        first_key(head), counted(walker.store(clause))};
}

Term Database::clauses(Term head, Heap& heap) const {
    const auto found = predicates_.find(head.functor().bits());
    if (found == predicates_.end()) {
        return empty_list;
    }
    std::vector<Term> items;
    const Term key = first_key(head);
    for (const auto& [number, entry] : found->second) {
        if (!key || !entry.key || key == entry.key) {
            items.push_back(
                heap.compound(Atom::minus, Term::small(number), entry.clause.load(heap)));
        }
    }
    return heap.list(items);
}

bool Database::erase(Term functor, std::int64_t number) {
    const auto taken = predicates_[functor.bits()].extract(number);
    bytes_ -= taken ? bytes_of(taken.mapped().clause) : 0;
    return !taken.empty();
}

std::vector<StoredTerm>& Database::bag() {
    if (bags_.empty()) {
        throw Fault("no findall is running");
    }
    return bags_.back();
}

void Database::add_to_bag(Term term, Walker& walker) {
    bag().push_back(counted(walker.store(term)));
}

Term Database::close_bag(Heap& heap) {
    std::vector<Term> items;
    for (const StoredTerm& each : bag()) {
        items.push_back(each.load(heap));
        bytes_ -= bytes_of(each);
    }
    bags_.pop_back();
    return heap.list(items);
}

} // namespace cptrace::rules
