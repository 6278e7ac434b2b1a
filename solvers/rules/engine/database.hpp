// What backtracking does not undo: asserted clauses, and the results that findall gathers.
#pragma once

#include <cptrace/solvers/rules/terms/walker.hpp>

#include <map>

namespace cptrace::rules {

/// Adding throws Stopped once it holds more than `most_bytes`.
class Database {
public:
    explicit Database(std::uint64_t most_bytes) : most_bytes_(most_bytes) {}

    void declare(Term functor) { predicates_[functor.bits()]; }
    [[nodiscard]] bool has(Term functor) const { return predicates_.contains(functor.bits()); }
    /// The clause is `Head :- Body`.
    void add(Term clause, Walker& walker, bool in_front);
    /// A list of `Number-Clause`, for the clauses that the head's first argument allows.
    [[nodiscard]] Term clauses(Term head, Heap& heap) const;
    /// Whether it was still there.
    bool erase(Term functor, std::int64_t number);

    /// Bags nest, and the latest that is open is meant.
    void open_bag() { bags_.emplace_back(); }
    void add_to_bag(Term term, Walker& walker);
    /// As a list.
    Term close_bag(Heap& heap);

private:
    struct Entry {
        Term key;
        StoredTerm clause;
    };

    StoredTerm counted(StoredTerm term);
    std::vector<StoredTerm>& bag();

    std::uint64_t most_bytes_;
    std::uint64_t bytes_ = 0;
    /// By functor, and then by a number that orders the clauses.
    std::unordered_map<std::uint64_t, std::map<std::int64_t, Entry>> predicates_;
    std::int64_t added_ = 0;
    std::vector<std::vector<StoredTerm>> bags_;
};

} // namespace cptrace::rules
