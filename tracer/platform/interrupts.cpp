#include <cptrace/tracer/platform/interrupts.hpp>

#include <cstdint>
#include <ctime>

namespace cptrace {
namespace {

/// `timeout` and MiniZinc send one request as two signals, so a quick second one is not a new one.
constexpr std::int64_t patience_ms = 1000;

std::atomic<std::atomic<bool>*> stop_flag = nullptr;
std::atomic<std::int64_t> first_signal_ms = -1;

void on_signal(int number) {
    timespec time{};
    clock_gettime(CLOCK_MONOTONIC, &time);
    const std::int64_t now = time.tv_sec * 1000 + time.tv_nsec / 1'000'000;
    std::int64_t first = -1;
    if (!first_signal_ms.compare_exchange_strong(first, now) && now - first >= patience_ms) {
        (void)std::signal(number, SIG_DFL);
        (void)std::raise(number);
    }
    if (std::atomic<bool>* stop = stop_flag) {
        *stop = true;
    }
}

} // namespace

Interrupts::Interrupts(std::atomic<bool>& stop) {
    stop_flag = &stop;
    first_signal_ms = -1;
    for (std::size_t i = 0; i < signals.size(); ++i) {
        sigaction(signals.at(i), nullptr, &earlier_.at(i));
        struct sigaction action {};
        // Under nohup, a hang-up must stay ignored.
        const bool ignored = signals.at(i) == SIGPIPE ||
                             (signals.at(i) == SIGHUP && earlier_.at(i).sa_handler == SIG_IGN);
        action.sa_handler = ignored ? SIG_IGN : on_signal;
        action.sa_flags = SA_RESTART;
        sigaction(signals.at(i), &action, nullptr);
    }
}

Interrupts::~Interrupts() {
    for (std::size_t i = 0; i < signals.size(); ++i) {
        sigaction(signals.at(i), &earlier_.at(i), nullptr);
    }
    stop_flag = nullptr;
}

} // namespace cptrace
