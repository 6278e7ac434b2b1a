// The processor time of one thread, which other threads can read.
#pragma once

#include <pthread.h>

#include <cstdint>
#include <ctime>

namespace cptrace {

[[nodiscard]] inline clockid_t this_thread_clock() {
    clockid_t clock = CLOCK_MONOTONIC;
    pthread_getcpuclockid(pthread_self(), &clock);
    return clock;
}

[[nodiscard]] inline std::uint64_t microseconds_used(clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return static_cast<std::uint64_t>(time.tv_sec) * 1'000'000 +
           static_cast<std::uint64_t>(time.tv_nsec) / 1000;
}

} // namespace cptrace
