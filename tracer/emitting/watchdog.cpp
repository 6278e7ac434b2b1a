#include <cptrace/tracer/emitting/watchdog.hpp>

#include <cptrace/tracer/platform/thread_clock.hpp>

#include <algorithm>
#include <csetjmp>

namespace cptrace {
namespace {

/// It is ignored by default, and debuggers pass it on without stopping.
constexpr int watchdog_signal = SIGURG;
constexpr std::chrono::milliseconds between_looks{20};
/// A thread that has had less of the processor than this since the stop is starved, not stuck.
constexpr std::uint64_t least_busy_microseconds = 100'000;

struct Landing;
thread_local std::atomic<Landing*> innermost_landing = nullptr;
thread_local Watchdog* thread_watchdog = nullptr;

/// Where a call of `guard` goes on if its work is cut off.
struct Landing {
    // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): sigsetjmp fills the place.
    explicit Landing(const Sampler& watched) : sampler(watched) {}
    Landing(const Landing&) = delete;
    Landing& operator=(const Landing&) = delete;
    ~Landing() { innermost_landing.store(outer, std::memory_order_release); }

    const Sampler& sampler;
    Landing* outer = innermost_landing.load(std::memory_order_relaxed);
    sigjmp_buf place;
};

} // namespace

Watchdog::Watchdog(const std::atomic<bool>& stop, std::string_view kernel)
    : stop_(stop), kernel_(kernel), thread_(pthread_self()), clock_(this_thread_clock()),
      outer_(thread_watchdog), microseconds_at_stop_(microseconds_used(clock_)),
      ticker_(between_looks, between_looks, [this](double seconds) { look(seconds); }) {
    thread_watchdog = this;
}

Watchdog::~Watchdog() {
    thread_watchdog = outer_;
}

bool Watchdog::call(Sampler& sampler, void (*function)(const void*), const void* work) {
    Landing landing(sampler);
    // Saving the signal mask would take a system call, so the handler leaves it alone.
    if (sigsetjmp(landing.place, 0) != 0) { // NOLINT(cert-err52-cpp)
        sampler.enter(Activity::search);
        return false;
    }
    innermost_landing.store(&landing, std::memory_order_release);
    function(work);
    return true;
}

void Watchdog::on_signal(int /*number*/, siginfo_t* /*details*/, void* context) {
    Landing* const landing = innermost_landing.load(std::memory_order_acquire);
    if (landing == nullptr || thread_watchdog == nullptr || !thread_watchdog->overdue_) {
        return;
    }
    const std::uintptr_t address = platform::interrupted_address(context);
    const auto is_inside = [address](const platform::CodeRange& code) {
        return address - code.start < code.size;
    };
    if (std::ranges::any_of(thread_watchdog->locking_code_, is_inside)) {
        return;
    }
    if (const ConstraintId running = landing->sampler.running(); running != ConstraintId::none) {
        thread_watchdog->cut_off_ = running;
        siglongjmp(landing->place, 1); // NOLINT(cert-err52-cpp)
    }
}

void Watchdog::look(double seconds) {
    const std::uint64_t microseconds = microseconds_used(clock_);
    if (!stop_) {
        seconds_at_stop_ = seconds;
        microseconds_at_stop_ = microseconds;
        return;
    }
    if (std::chrono::duration<double>(seconds - seconds_at_stop_) < grace ||
        microseconds - microseconds_at_stop_ < least_busy_microseconds ||
        cut_off_ != ConstraintId::none) {
        return;
    }
    if (!overdue_) {
        locking_code_ = platform::runtime_code(kernel_);
        struct sigaction action {};
        action.sa_sigaction = on_signal;
        action.sa_flags = SA_SIGINFO | SA_RESTART | SA_NODEFER;
        sigaction(watchdog_signal, &action, nullptr);
        overdue_ = true;
    }
    pthread_kill(thread_, watchdog_signal);
}

} // namespace cptrace
