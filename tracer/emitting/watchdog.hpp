// Gets a solver's thread out of a constraint that does not return when the search should stop.
#pragma once

#include <cptrace/tracer/emitting/sampler.hpp>
#include <cptrace/tracer/platform/system.hpp>
#include <cptrace/tracer/platform/ticker.hpp>

#include <csignal>

namespace cptrace {

/// A solver looks at `stop` only between two runs of its propagators. If the thread that made the
/// watchdog is still inside one after a grace period, the watchdog sends it SIGURG, and the handler
/// jumps back to `guard`. That skips the constraint's destructors, so its memory leaks and its
/// state is fit for nothing. The handler never jumps out of the tracer or the C and C++ libraries,
/// which may hold locks. Until a constraint overruns, no signal is sent and no handler is
/// installed.
class Watchdog {
public:
    static constexpr std::chrono::milliseconds grace{700};

    /// Watches the calling thread, which must also destroy it. `kernel` is the start of the name of
    /// a further shared library that takes locks, and must outlive the watchdog.
    explicit Watchdog(const std::atomic<bool>& stop, std::string_view kernel = {});
    Watchdog(const Watchdog&) = delete;
    Watchdog& operator=(const Watchdog&) = delete;
    ~Watchdog();

    /// Does `work`, which tells the sampler which constraint it runs. Returns false if that was cut
    /// off, which cannot happen on a thread with no watchdog.
    template <class Work>
    [[nodiscard]] static bool guard(Sampler& sampler, const Work& work) {
        return call(
            sampler, [](const void* erased) { (*static_cast<const Work*>(erased))(); }, &work);
    }

    /// The constraint that was cut off, or `none`.
    [[nodiscard]] ConstraintId cut_off() const { return cut_off_; }

private:
    static bool call(Sampler& sampler, void (*function)(const void*), const void* work);
    static void on_signal(int number, siginfo_t* details, void* context);
    void look(double seconds);

    const std::atomic<bool>& stop_;
    std::string_view kernel_;
    pthread_t thread_;
    clockid_t clock_;
    Watchdog* outer_;
    std::atomic<ConstraintId> cut_off_ = ConstraintId::none;
    std::atomic<bool> overdue_ = false;
    /// Where the thread may hold a lock. It is filled before `overdue_` is set.
    std::vector<platform::CodeRange> locking_code_;
    /// The time, and the thread's processor time, at the last look that found `stop` unset.
    double seconds_at_stop_ = 0;
    std::uint64_t microseconds_at_stop_;
    Ticker ticker_;
};

} // namespace cptrace
