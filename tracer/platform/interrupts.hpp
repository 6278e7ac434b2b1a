// Turns Ctrl-C into a request to stop.
#pragma once

#include <array>
#include <atomic>
#include <csignal>

namespace cptrace {

/// While it lasts, SIGINT, SIGTERM and SIGHUP set `stop`, and SIGPIPE is ignored. A second signal,
/// a second or more after the first, ends the program at once. There may be one at a time.
class Interrupts {
public:
    explicit Interrupts(std::atomic<bool>& stop);
    Interrupts(const Interrupts&) = delete;
    Interrupts& operator=(const Interrupts&) = delete;
    ~Interrupts();

private:
    static constexpr std::array signals{SIGINT, SIGTERM, SIGHUP, SIGPIPE};

    std::array<struct sigaction, signals.size()> earlier_{};
};

} // namespace cptrace
