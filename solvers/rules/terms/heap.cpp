#include <cptrace/solvers/rules/terms/heap.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/rules/terms/budget.hpp>
#include <cptrace/tracer/platform/system.hpp>

#include <sys/mman.h>

#include <utility>

namespace cptrace::rules {
namespace {

/// Garbage within this much stays in the processor's cache.
constexpr std::size_t least_words = (std::size_t{1} << 20U) / sizeof(Term);
constexpr std::size_t words_worth_returning = (std::size_t{128} << 20U) / sizeof(Term);

Term* reserve(std::size_t words) {
    void* const memory = platform::reserve_memory(words * sizeof(Term));
    if (memory == nullptr) {
        throw Error("the system refuses the address space for the rules. Lower --max-memory.");
    }
    return static_cast<Term*>(memory);
}

} // namespace

std::uint64_t within_address_limit(std::uint64_t most_bytes, unsigned shares) {
    constexpr std::uint64_t reserved_per_byte = 4;
    return std::min(most_bytes, platform::address_space_left() / shares / reserved_per_byte);
}

Heap::Heap(std::uint64_t most_bytes)
    : capacity_(2 * (most_bytes / sizeof(Term) / least_words + 1) * least_words),
      memory_(reserve(2 * capacity_)), base_(memory_), top_(base_), end_(base_ + capacity_),
      due_(base_ + least_words), protected_(base_) {}

Heap::~Heap() {
    ::munmap(memory_, 2 * capacity_ * sizeof(Term));
}

void Heap::overflow() {
    throw Stopped{"memory-limit"};
}

Term Heap::blank_record(std::size_t cells) {
    if (cells > Term::most_cells) {
        overflow();
    }
    const Term made = allocate(Term::header(Kind::record, cells));
    std::fill_n(made.cells(), cells, Term());
    return made;
}

Term Heap::list(std::span<const Term> items, Term tail) {
    for (std::size_t i = items.size(); i-- > 0;) {
        tail = compound(Atom::cons, items[i], tail);
    }
    return tail;
}

void Heap::thin_trail(std::span<Mark* const> marks) {
    // Each cell that has been met holds this for the time being. No object has that address.
    constexpr Term met = Term::of_bits(sizeof(Term));
    std::vector<Term> values;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < marks.size(); ++i) {
        const std::size_t end = i + 1 < marks.size() ? marks[i + 1]->trail : trail_.size();
        for (std::size_t at = std::exchange(marks[i]->trail, kept); at < end; ++at) {
            if (Term& cell = trail_[at].object[trail_[at].cell]; cell != met) {
                values.push_back(std::exchange(cell, met));
                trail_[kept++] = trail_[at];
            }
        }
        for (; !values.empty(); values.pop_back()) {
            const Change& change = trail_[marks[i]->trail + values.size() - 1];
            change.object[change.cell] = values.back();
        }
    }
    trail_.resize(kept);
}

void Heap::keep(Term& term) {
    if (!term.is_object() || term.bits() - Term::object(old_.data()).bits() >= old_.size_bytes()) {
        return;
    }
    constexpr auto moved = static_cast<std::uint64_t>(Kind::moved);
    if (term.kind() != Kind::moved) {
        const Term copy = Term::object(top_);
        const Term* const end = term.cells() + term.size();
        for (const Term* word = term.address(); word != end; ++word) {
            *top_++ = *word;
        }
        *term.address() = Term::of_bits(copy.bits() | moved);
    }
    term = Term::of_bits(term.header().bits() - moved);
}

void Heap::collect(const std::function<void()>& keep_roots) {
    const bool protecting = protected_ != base_;
    old_ = {base_, top_};
    top_ = base_ = base_ == memory_ ? memory_ + capacity_ : memory_;
    end_ = base_ + capacity_;
    keep_roots();
    for (Change& change : trail_) {
        keep(change.object);
        keep(change.value);
    }
    for (Term* next = base_; next != top_; next += next->header_size() + 1) {
        if (next->header_kind() < Kind::big) {
            for (Term& cell : std::span(next + 1, next->header_size())) {
                keep(cell);
            }
        }
    }
    if (old_.size() > words_worth_returning) {
        platform::release_memory(old_.data(), old_.size_bytes());
    }
    protected_ = protecting ? top_ : base_;
    const std::size_t live = bytes() / sizeof(Term);
    due_ = base_ + std::min(3 * live + least_words, capacity_ - capacity_ / 4);
    if (live > capacity_ / 2) {
        overflow();
    }
}

} // namespace cptrace::rules
