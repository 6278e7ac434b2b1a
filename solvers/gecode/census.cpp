// Gecode copies the propagators in the order of their list, and takes their memory in turn from the
// new space. So the distance between two of them is what one took, with the variables that it was
// the first to copy. This file is compiled with access to the kernel's private members.
#include <cptrace/solvers/gecode/census.hpp>

#include <cptrace/solvers/gecode/recorder.hpp>

namespace cptrace::gecode {
namespace {

/// Says how many bytes of a space had been given out up to an address. The addresses must be asked
/// for in the order in which they were given out.
class Allocations {
public:
    explicit Allocations(const Gecode::Space& space) : reserved_(space.pc.p.n_sub * sizeof(void*)) {
        const Gecode::Kernel::MemoryManager& memory = space.mm;
        // The list has the first chunk, and then the others from the latest.
        for (const Gecode::Kernel::MemoryChunk* chunk = memory.cur_hc->next; chunk != nullptr;
             chunk = chunk->next) {
            left_.push_back(chunk);
        }
        left_.push_back(memory.cur_hc);
    }

    /// A chunk is used from its end.
    std::size_t up_to(const void* address) {
        const auto at = reinterpret_cast<std::uintptr_t>(address);
        for (; !left_.empty(); left_.pop_back()) {
            const auto start = reinterpret_cast<std::uintptr_t>(left_.back());
            if (at >= start && at <= start + left_.back()->size) {
                return passed_ + (start + left_.back()->size - at);
            }
            passed_ +=
                left_.back()->size - std::min(std::exchange(reserved_, 0), left_.back()->size);
        }
        return passed_;
    }

private:
    std::vector<const Gecode::Kernel::MemoryChunk*> left_;
    /// The start of the first chunk holds all the subscriptions.
    std::size_t reserved_;
    std::size_t passed_ = 0;
};

} // namespace

std::size_t take_census(const Gecode::Space& copy, Recorder& recorder, double offset) {
    const auto whole = static_cast<double>(Allocations(copy).up_to(copy.mm.start + copy.mm.lsz));
    Allocations allocations(copy);
    std::size_t place = 0;
    const auto fill = [&](const void* end, ConstraintId holder) {
        const double reached = static_cast<double>(allocations.up_to(end)) / whole;
        for (; place < Sampler::holder_count &&
               static_cast<double>(place) + offset < reached * Sampler::holder_count;
             ++place) {
            recorder.sampler().set_holder(place, is_decision(holder) ? ConstraintId::none : holder);
        }
    };
    std::size_t count = 0;
    for (Gecode::ActorLink* link = copy.pl.next(); link != &copy.pl; link = link->next(), ++count) {
        // A propagator's arrays come after it, up to the next actor.
        const Gecode::ActorLink* next = link->next() != &copy.pl ? link->next() : copy.bl.next();
        fill(next != &copy.bl ? next : link,
             recorder.owner_of(Gecode::Propagator::cast(link)->id()));
    }
    // The rest is the branchers, and the variables that only they and the output need.
    for (; place < Sampler::holder_count; ++place) {
        recorder.sampler().set_holder(place, ConstraintId::none);
    }
    return count;
}

std::size_t subscriptions_in(const Gecode::Space& space) {
    return space.pc.p.n_sub;
}

} // namespace cptrace::gecode
