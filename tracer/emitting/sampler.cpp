#include <cptrace/tracer/emitting/sampler.hpp>

#include <cptrace/tracer/emitting/sample_weights.hpp>
#include <cptrace/tracer/platform/thread_clock.hpp>

#include <algorithm>
#include <random>

namespace cptrace {
namespace {

constexpr std::uint64_t shortest_interval = 50;
constexpr std::uint64_t longest_interval = 1000;
/// The interval is this fraction of the time so far, between those limits.
constexpr std::uint64_t samples_per_run = 10'000;

} // namespace

void Sampler::start(Emitter& emitter) {
    stop();
    stopping_ = false;
    const clockid_t clock = this_thread_clock();
    thread_ = std::thread(&Sampler::run, this, std::ref(emitter), clock, microseconds_used(clock));
}

void Sampler::stop() {
    if (thread_.joinable()) {
        stopping_ = true;
        thread_.join();
    }
}

void Sampler::run(Emitter& emitter, clockid_t clock, std::uint64_t charged) {
    const std::uint64_t start = charged;
    // Jitter keeps the samples out of step with any loop in the solver.
    std::minstd_rand jitter;
    SampleWeights weights;
    while (!stopping_) {
        const std::uint64_t interval =
            std::clamp((charged - start) / samples_per_run, shortest_interval, longest_interval);
        std::this_thread::sleep_for(std::chrono::microseconds(interval / 2 + jitter() % interval));

        const std::uint64_t doing = doing_.load(std::memory_order_relaxed);
        const std::uint64_t now = microseconds_used(clock);
        // A look that comes after the end would charge the whole wait to the solver's last step.
        if (now > charged && !stopping_) {
            ConstraintId constraint = constraint_of(doing);
            if (activity_of(doing) == Activity::copying && constraint == ConstraintId::none) {
                constraint = ConstraintId{holders_.at(jitter() % holder_count) - 1};
            }
            try {
                emitter.sample(activity_of(doing), constraint, weights.charge(now - charged));
            } catch (const std::bad_alloc&) {
                // The solver will run out too, and can say so.
                continue;
            }
            charged = now;
        }
    }
}

} // namespace cptrace
