// Measures a solver's processor time, and turns a limit on it into a request to stop.
#pragma once

#include <cptrace/solvers/backend.hpp>
#include <cptrace/tracer/platform/thread_clock.hpp>
#include <cptrace/tracer/platform/ticker.hpp>

#include <optional>

namespace cptrace {

/// It must be made on the thread that solves. The threads that write the trace count only in a
/// search on several threads, where they cannot be told apart.
class ProcessorMeter {
public:
    /// A limit of 0 milliseconds is none. The monitor must outlive it.
    ProcessorMeter(const Backend& backend, std::uint32_t threads, std::uint64_t limit,
                   flatzinc::SolveMonitor& monitor)
        : monitor_(monitor), is_outside_(backend.can.flags),
          clock_(threads > 1 ? CLOCK_PROCESS_CPUTIME_ID : this_thread_clock()) {
        constexpr std::chrono::milliseconds interval{5};
        if (limit > 0) {
            ticker_.emplace(interval, interval, [this, limit](double /*seconds*/) {
                if (seconds() * 1000 >= static_cast<double>(limit)) {
                    passed_ = passed_ || !monitor_.stop;
                    monitor_.stop = true;
                }
            });
        }
    }

    [[nodiscard]] double seconds() const {
        return is_outside_ ? monitor_.outside_seconds.load()
                           : static_cast<double>(microseconds_used(clock_) - start_) / 1e6;
    }
    /// Whether it was the first to set `stop`.
    [[nodiscard]] bool passed() const { return passed_; }

private:
    flatzinc::SolveMonitor& monitor_;
    bool is_outside_;
    clockid_t clock_;
    std::uint64_t start_ = microseconds_used(clock_);
    std::atomic<bool> passed_ = false;
    std::optional<Ticker> ticker_;
};

} // namespace cptrace
