// Turns a time limit into a request to stop.
#pragma once

#include <cptrace/tracer/platform/ticker.hpp>

#include <atomic>

namespace cptrace {

class Deadline {
public:
    /// Sets `stop` after that many milliseconds. 0 is no limit. If there is `paused_seconds`, it
    /// gives the time so far that does not count.
    Deadline(std::uint64_t milliseconds, std::atomic<bool>& stop,
             std::function<double()> paused_seconds = {})
        : limit_(milliseconds == 0 ? longest : std::min(milliseconds, longest)),
          ticker_(limit_, std::chrono::milliseconds(10),
                  [this, &stop, paused = std::move(paused_seconds)](double seconds) {
                      if (!paused || std::chrono::duration<double>(seconds - paused()) >= limit_) {
                          passed_ = passed_ || !stop;
                          stop = true;
                      }
                  }) {}

    /// Whether it was the first to set `stop`.
    [[nodiscard]] bool passed() const { return passed_; }

private:
    /// About 30 years, which keeps the clock's arithmetic in range.
    static constexpr std::uint64_t longest = 1'000'000'000'000;

    std::atomic<bool> passed_ = false;
    std::chrono::milliseconds limit_;
    Ticker ticker_;
};

} // namespace cptrace
