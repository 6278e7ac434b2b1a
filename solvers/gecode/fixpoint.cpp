// Gecode's tracer is called only after a propagator has run, under a global mutex. The time of that
// call would be charged to the propagator, and it cannot tell a propagator that is entailed from
// one that rewrote itself. So this file drives the kernel's queues itself, and is compiled with
// access to their private members. The tests hold it to fzn-gecode's own count of propagations.
#include <cptrace/solvers/gecode/fixpoint.hpp>

#include <cptrace/solvers/gecode/recorder.hpp>
#include <cptrace/tracer/emitting/watchdog.hpp>

static_assert(GECODE_VERSION_NUMBER >= 600200 && GECODE_VERSION_NUMBER < 700000,
              "this file follows the kernel of Gecode 6, from 6.2");

namespace cptrace::gecode {
namespace {

using Gecode::Propagator;
using Gecode::Space;

#if GECODE_VERSION_NUMBER >= 600300
constexpr Gecode::ExecStatus subsumed = Gecode::ES_SUBSUMED_;
constexpr Gecode::ExecStatus partial = Gecode::ES_PARTIAL_;
#else
constexpr Gecode::ExecStatus subsumed = Gecode::__ES_SUBSUMED;
constexpr Gecode::ExecStatus partial = Gecode::__ES_PARTIAL;
#endif

/// The first propagator of the cheapest queue that has one, or null at the fixpoint.
Propagator* next_scheduled(Space& space) {
    auto& queues = space.pc.p;
    for (; queues.active >= &queues.queue[0]; --queues.active) {
        if (!queues.active->empty()) {
            return Propagator::cast(queues.active->next());
        }
    }
    return nullptr;
}

/// The propagators that count for a heuristic run even in a failed space.
void update_heuristics(Space& space) {
    Gecode::ActorLink& queue = space.pc.p.queue[Gecode::PropCost::AC_RECORD];
    for (Gecode::ActorLink* link = queue.next(); link != &queue; link = link->next()) {
        Propagator& propagator = *Propagator::cast(link);
        (void)propagator.propagate(space, std::exchange(propagator.u.med, 0));
    }
}

/// Puts a propagator that has run where its status says.
RunOutcome settle(Space& space, Propagator& propagator, Gecode::ExecStatus status) {
    if (status == Gecode::ES_FAILED) {
        space.ssd.data().gpi.fail(propagator.gpi());
        space.fail();
        update_heuristics(space);
        return RunOutcome::failed;
    }
    if (status == subsumed) {
        Gecode::ActorLink::cast(&propagator)->unlink();
        space.rfree(&propagator, propagator.u.size);
        return RunOutcome::gone;
    }
    if (status == partial) {
        space.enqueue(&propagator);
    } else if (status == Gecode::ES_FIX || propagator.u.med == 0) {
        propagator.u.med = 0;
        Gecode::ActorLink::cast(&propagator)->unlink();
        space.pl.head(Gecode::ActorLink::cast(&propagator));
    }
    // Otherwise its own changes have scheduled it again.
    return RunOutcome::stays;
}

/// A propagator that replaces itself passes on its id, and nothing announces that. But a successor
/// takes memory, so the bytes allocated during the run bound how many there can be.
class SuccessorBound {
public:
    explicit SuccessorBound(const Space& space) : block_(space.mm.start), left_(space.mm.lsz) {}

    [[nodiscard]] std::uint32_t after(const Space& space) const {
        constexpr std::size_t smallest = sizeof(Propagator) + sizeof(void*);
        constexpr std::uint32_t unknown = 1U << 20U;
        return space.mm.start != block_
                   ? unknown
                   : static_cast<std::uint32_t>((left_ - space.mm.lsz) / smallest);
    }

private:
    const char* block_;
    std::size_t left_;
};

Propagation run_queues(Space& space, Recorder& recorder, const std::atomic<bool>& stop) {
    Propagation result = Propagation::stable;
    while (Propagator* propagator = next_scheduled(space)) {
        if (stop.load(std::memory_order_relaxed)) [[unlikely]] {
            result = Propagation::interrupted;
            break;
        }
        const Recorder::Owner owner = recorder.before_run(propagator->id());
        const SuccessorBound successors(space);
        const Gecode::ModEventDelta events = propagator->u.med;
        propagator->u.med = 0;
        const RunOutcome outcome = settle(space, *propagator, propagator->propagate(space, events));
        recorder.after_run(owner, outcome, successors.after(space), next_propagator_id(space));
        if (outcome == RunOutcome::failed) {
            result = Propagation::failed;
            break;
        }
    }
    recorder.sampler().enter(Activity::search);
    return result;
}

} // namespace

Propagation propagate(Gecode::Space& space, Recorder& recorder, const std::atomic<bool>& stop) {
    if (space.failed()) {
        return Propagation::failed;
    }
    Propagation result = Propagation::interrupted;
    if (!Watchdog::guard(recorder.sampler(), [&] { result = run_queues(space, recorder, stop); })) {
        forget_actors(space);
    }
    return result;
}

void forget_actors(Space& space) {
    // The space then frees its own memory, and asks no actor to dispose of itself.
    space.d_cur = space.d_fst;
    // The constraint's regions never go back to the pool, and an empty pool crashes at exit.
    const Gecode::Region refill;
}

unsigned next_propagator_id(const Space& space) {
    return space.ssd.data().gpi.npid;
}

} // namespace cptrace::gecode
