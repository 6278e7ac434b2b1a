// The constraint store: hashed indexes for finding partners, and each variable's watchers.
#pragma once

#include <cptrace/solvers/rules/program/program.hpp>

namespace cptrace::rules {

/// The cells of a constraint. Its arguments follow, and then a link for each index.
struct Held {
    enum Cell : std::uint8_t { state, predicate, serial, history, first_argument };

    /// A constraint enters the indexes only once something else could look for it. It is `inert`
    /// there if no binding can wake it.
    static constexpr Term fresh = Term::small(0);
    static constexpr Term inert = Term::small(1);
    static constexpr Term watching = Term::small(2);
    static constexpr Term removed = Term::small(3);

    [[nodiscard]] static const Predicate& predicate_of(Term held) {
        return held[predicate].as<Predicate>();
    }
    [[nodiscard]] static const Term* arguments(Term held) { return &held[first_argument]; }
    [[nodiscard]] static bool alive(Term held) { return held[state] != removed; }
};

/// The cells of an entry of a bucket, or of a variable's watchers, newest first. An entry that is
/// taken out keeps its `next`, so a search that stands on it can go on.
struct Link {
    enum Cell : std::uint8_t { constraint, next, previous, hash };
};

/// All of it is in the heap, and so backtracking restores it.
class Store {
public:
    Store(const Program& program, Heap& heap, Walker& walker);

    /// Throws Fault for a variable in an argument that is declared `+`.
    Term create(const Predicate& predicate, const Term* arguments);
    /// Does nothing unless it is fresh.
    void insert(Term held) {
        if (held[Held::state] == Held::fresh) {
            enter(held);
        }
    }
    void remove(Term held);

    /// The first link of the bucket of a hash, which `hash_with` gives of the index's arguments.
    [[nodiscard]] Term bucket(const Index& index, std::uint64_t hash) const {
        const Term table = root_[index.cell];
        return table[hash & (table.size() - 1)];
    }
    [[nodiscard]] bool has_any(const Predicate& predicate) const {
        return root_[predicate.count_cell] != Term::small(0);
    }
    /// In no order.
    void list(const Predicate& predicate, std::vector<Term>& found) const;

    /// After a variable is bound: moves its watchers to their new buckets and variables, and adds
    /// to `woken` each constraint that may now match otherwise.
    void rebind(Term variable, std::vector<Term>& woken);

    /// The propagation history. The heads are in their written order, and the newest keeps it.
    [[nodiscard]] static bool has_fired(const Rule& rule, std::span<const Term> heads);
    void note_firing(const Rule& rule, std::span<const Term> heads);

    void keep_roots() { heap_.keep(root_); }

private:
    void enter(Term held);
    void link(Term held, std::size_t index, Term hash);
    void unlink(Term held, std::size_t index);
    void grow(const Predicate& predicate, std::size_t index);
    bool watch(Term held, Term term);
    void add_watcher(Term variable, Term held);

    const Program& program_;
    Heap& heap_;
    Walker& walker_;
    Term root_;
    std::int64_t created_ = 0;
    std::vector<Term> scratch_;
};

} // namespace cptrace::rules
