// Calls a function now and then, on a thread of its own.
#pragma once

#include <chrono>
#include <functional>
#include <thread>

namespace cptrace {

class Ticker {
public:
    /// Calls `tick` after `first`, and then every `interval`, until it is destroyed. `tick` is
    /// given the seconds since the start.
    Ticker(std::chrono::milliseconds first, std::chrono::milliseconds interval,
           std::function<void(double)> tick);

    /// For a line of progress, which a short run never shows.
    explicit Ticker(std::function<void(double)> tick)
        : Ticker(std::chrono::milliseconds(700), std::chrono::milliseconds(200), std::move(tick)) {}

private:
    std::jthread thread_;
};

} // namespace cptrace
