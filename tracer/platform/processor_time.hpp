// The processor time that whole processes have used.
#pragma once

#include <sys/resource.h>
#include <sys/types.h>

#include <ctime>
#include <initializer_list>

namespace cptrace {

/// Of this process, and of the children that it has waited for.
[[nodiscard]] inline double processor_seconds_so_far() {
    double seconds = 0;
    for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
        rusage usage{};
        ::getrusage(who, &usage);
        for (const timeval time : {usage.ru_utime, usage.ru_stime}) {
            seconds += static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
        }
    }
    return seconds;
}

/// Of all this process's threads but the caller.
[[nodiscard]] inline double seconds_of_other_threads() {
    const auto seconds_on = [](clockid_t clock) {
        timespec time{};
        ::clock_gettime(clock, &time);
        return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
    };
    const double own = seconds_on(CLOCK_THREAD_CPUTIME_ID);
    return seconds_on(CLOCK_PROCESS_CPUTIME_ID) - own;
}

/// Of a running process, or 0 if the system does not tell.
[[nodiscard]] inline double processor_seconds_of(pid_t process) {
    clockid_t clock{};
    timespec time{};
    if (::clock_getcpuclockid(process, &clock) != 0 || ::clock_gettime(clock, &time) != 0) {
        return 0;
    }
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

} // namespace cptrace
