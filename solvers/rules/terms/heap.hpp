// The memory of a run: allocation, the trail that backtracking follows, and a copying collector.
#pragma once

#include <cptrace/solvers/rules/terms/term.hpp>

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

namespace cptrace::rules {

/// `most_bytes`, or less if a Heap of that size would reserve more than one of `shares` equal parts
/// of the address space that the process may still take.
[[nodiscard]] std::uint64_t within_address_limit(std::uint64_t most_bytes, unsigned shares);

/// Terms, frames and the constraint store all live here, and change only through `set`, so one
/// trail undoes everything. Objects move only in `collect`. They may point to objects of another
/// heap that never collects.
class Heap {
public:
    struct Mark {
        Term* top = nullptr;
        std::size_t trail = 0;
    };

    /// Reserves addresses for twice `most_bytes`, two times over. Throws Error if it cannot.
    explicit Heap(std::uint64_t most_bytes);
    Heap(const Heap&) = delete;
    Heap& operator=(const Heap&) = delete;
    ~Heap();

    /// The caller must fill each cell. Throws Stopped if there is no room.
    Term allocate(Term header) {
        const std::size_t words = header.header_size() + 1;
        if (words > static_cast<std::size_t>(end_ - top_)) [[unlikely]] {
            overflow();
        }
        *top_ = header;
        top_ += words;
        return Term::object(top_ - words);
    }
    Term make(Term header, std::span<const Term> cells) {
        const Term object = allocate(header);
        for (std::size_t i = 0; i < cells.size(); ++i) {
            object[i] = cells[i];
        }
        return object;
    }
    template <class... Cells>
    Term compound(Atom name, Cells... cells) {
        return make(Term::functor(name, sizeof...(cells)), {{cells...}});
    }
    template <class... Cells>
    Term record(Cells... cells) {
        return make(Term::header(Kind::record, sizeof...(cells)), {{cells...}});
    }
    /// Its cells are null.
    Term blank_record(std::size_t cells);
    Term variable() {
        return make(Term::header(Kind::variable, Variable::size),
                    {{Term(), Term::small(variables_++), Term()}});
    }
    Term list(std::span<const Term> items, Term tail = empty_list);

    void set(Term object, std::size_t cell, Term value) {
        if (object.address() < protected_) {
            trail_.push_back({object, cell, object[cell]});
        }
        object[cell] = value;
    }

    [[nodiscard]] Mark mark() const { return {top_, trail_.size()}; }
    /// From now on, changes to objects that are older than this mark can be undone.
    void protect(const Mark& mark) { protected_ = mark.top; }
    [[nodiscard]] Mark protection() const { return {protected_}; }
    [[nodiscard]] Mark bottom() const { return {base_}; }
    /// Undoes the changes since a mark, and frees what was allocated.
    void undo(const Mark& mark) {
        for (; trail_.size() > mark.trail; trail_.pop_back()) {
            trail_.back().object[trail_.back().cell] = trail_.back().value;
        }
        top_ = mark.top;
    }
    /// Drops the entries since a mark whose objects are no longer protected.
    void tidy(const Mark& since) {
        const auto unneeded = [this](const Change& each) {
            return each.object.address() >= protected_;
        };
        trail_.erase(std::remove_if(trail_.begin() + since.trail, trail_.end(), unneeded),
                     trail_.end());
    }

    /// Keeps only the first change to each cell between two marks, which is all that `undo` needs.
    /// The marks must be all that are in use, oldest first.
    void thin_trail(std::span<Mark* const> marks);
    /// Whether a protected variable that has watchers was bound since a mark.
    [[nodiscard]] bool has_bound_watched(const Mark& since) const {
        return std::any_of(trail_.begin() + since.trail, trail_.end(), [](const Change& each) {
            return each.object.is_variable() && each.cell == Variable::value &&
                   each.object[Variable::watchers];
        });
    }

    [[nodiscard]] bool collection_due() const { return top_ > due_; }
    /// `keep_roots` must call `keep` on each term that is still needed. The tops of all marks are
    /// void afterwards, and the present top must take their place. Throws Stopped past the limit.
    void collect(const std::function<void()>& keep_roots);
    void keep(Term& term);

    [[nodiscard]] std::size_t words() const { return top_ - base_; }
    [[nodiscard]] std::uint64_t bytes() const {
        return words() * sizeof(Term) + trail_.size() * sizeof(Change);
    }

private:
    struct Change {
        Term object;
        std::size_t cell = 0;
        Term value;
    };

    [[noreturn]] static void overflow();

    std::size_t capacity_;
    Term* memory_;
    Term* base_;
    Term* top_;
    Term* end_;
    Term* due_;
    Term* protected_;
    /// The half that is being emptied.
    std::span<Term> old_;
    std::vector<Change> trail_;
    std::int64_t variables_ = 0;
};

} // namespace cptrace::rules
