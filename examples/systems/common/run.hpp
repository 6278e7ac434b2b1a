// What each example does around a search: it keeps a time limit, and may write a trace.
#pragma once

#include "command.hpp"

#include <cptrace/solvers/reference/search/search.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/tracer/platform/ticker.hpp>

#include <optional>

namespace systems {

inline const Option time_limit_option{"time-limit", "MS",
                                      "Stop after this long (default 60000; 0 is never)", 't'};
inline const Option trace_option{"trace", "FILE", "Record the search"};

[[nodiscard]] std::uint64_t time_limit_of(const Arguments& arguments);

/// Sets `stop` at the time limit, or at Ctrl-C.
class Deadline {
public:
    explicit Deadline(const Arguments& arguments);

    std::atomic<bool> stop = false;

private:
    cptrace::Interrupts interrupts_{stop};
    std::optional<cptrace::Ticker> timer_;
};

/// Gives `solve` what a solver needs to record into the file. With no name, nothing is recorded.
void with_trace(const std::string& file, const std::string& model, cptrace::Goal goal,
                const std::function<cptrace::Summary(const cptrace::reference::Recording&)>& solve);

} // namespace systems
