// Measures where a solver's time goes, by looking at what it is doing.
#pragma once

#include <cptrace/tracer/emitter.hpp>

#include <ctime>

namespace cptrace {

/// The solver says what it is about to do, which costs one store. Another thread reads that at
/// irregular intervals, and charges it with the processor time that the solver's thread has used
/// since the last look. Intervals grow from 50 µs to 1 ms, so that short runs get samples too.
class Sampler {
public:
    /// Charges the time of a scope to the tracer, and then goes back to what was being done.
    class Aside {
    public:
        explicit Aside(Sampler& sampler)
            : sampler_(sampler), doing_(sampler.doing_.load(std::memory_order_relaxed)) {
            sampler.enter(Activity::tracing);
        }
        Aside(const Aside&) = delete;
        Aside& operator=(const Aside&) = delete;
        ~Aside() { sampler_.store(doing_); }

    private:
        Sampler& sampler_;
        std::uint64_t doing_;
    };

    Sampler() = default;
    Sampler(const Sampler&) = delete;
    Sampler& operator=(const Sampler&) = delete;
    ~Sampler() { stop(); }

    /// Samples the calling thread into `emitter`, until `stop`.
    void start(Emitter& emitter);
    void stop();

    void enter(Activity activity) { store(no_constraint | number(activity)); }
    void enter(Activity activity, ConstraintId constraint) {
        // Rotating keeps the decision bit, and frees the low bits for the activity.
        store((std::rotl(number(constraint), 1) << activity_bits) | number(activity));
    }

    /// A sample of copying that names no constraint is charged to one of these, drawn at random. So
    /// a solver gives each constraint as many places as it has a share in the state.
    static constexpr std::size_t holder_count = 256;
    void set_holder(std::size_t place, ConstraintId constraint) {
        holders_.at(place).store(number(constraint) + 1, std::memory_order_relaxed);
    }

    /// The constraint whose own code is running, or `none`. A signal handler may ask.
    [[nodiscard]] ConstraintId running() const {
        const std::uint64_t doing = doing_.load(std::memory_order_relaxed);
        return activity_of(doing) == Activity::tracing ? ConstraintId::none : constraint_of(doing);
    }

private:
    static constexpr unsigned activity_bits = 3;
    static constexpr std::uint64_t no_constraint = UINT64_MAX << activity_bits;

    static Activity activity_of(std::uint64_t doing) {
        return static_cast<Activity>(doing & ~no_constraint);
    }
    static ConstraintId constraint_of(std::uint64_t doing) {
        return doing >= no_constraint ? ConstraintId::none
                                      : ConstraintId{std::rotr(doing >> activity_bits, 1)};
    }

    void store(std::uint64_t doing) {
        std::atomic_signal_fence(std::memory_order_seq_cst);
        doing_.store(doing, std::memory_order_relaxed);
        std::atomic_signal_fence(std::memory_order_seq_cst);
    }
    void run(Emitter& emitter, clockid_t clock, std::uint64_t charged);

    alignas(64) std::atomic<std::uint64_t> doing_ = no_constraint;
    alignas(64) std::atomic<bool> stopping_ = false;
    /// Each id is one higher, so that `none` is 0.
    std::array<std::atomic<std::uint64_t>, holder_count> holders_{};
    std::thread thread_;
};

} // namespace cptrace
