// Where the clock's time went, from the command to the end of the trace.
#pragma once

#include <cptrace/schema/header.hpp>

#include <optional>

namespace cptrace {

/// In seconds. The four parts add up to the whole. Time paused in a debugger is left out.
struct WallTime {
    double whole = 0;
    /// Compiling the model, or reading it from FlatZinc or from the cache.
    double loading = 0;
    double posting = 0;
    double searching = 0;
    /// Checking and printing the answer.
    double checking = 0;

    /// Nothing unless the run has ended, and cptrace loaded its model.
    [[nodiscard]] static std::optional<WallTime> of(const Summary& summary);
};

} // namespace cptrace
