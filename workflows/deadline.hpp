// Turns a time limit into a request to stop.
#pragma once

#include <cptrace/tracer/platform/ticker.hpp>

#include <atomic>

namespace cptrace {

class Deadline {
public:
    /// Sets `stop` after that many milliseconds. 0 is no limit.
    Deadline(std::uint64_t milliseconds, std::atomic<bool>& stop)
        : ticker_(std::chrono::milliseconds(milliseconds == 0 ? longest
                                                              : std::min(milliseconds, longest)),
                  std::chrono::hours(1), [this, &stop](double /*seconds*/) {
                      passed_ = passed_ || !stop;
                      stop = true;
                  }) {}

    /// Whether it was the first to set `stop`.
    [[nodiscard]] bool passed() const { return passed_; }

private:
    /// About 30 years, which keeps the clock's arithmetic in range.
    static constexpr std::uint64_t longest = 1'000'000'000'000;

    std::atomic<bool> passed_ = false;
    Ticker ticker_;
};

} // namespace cptrace
