// Counts a trace's events, for its summary.
#pragma once

#include <cptrace/schema/event.hpp>

namespace cptrace {

class Tally {
public:
    void add(const EventBatch& batch);

    /// Writes the counts into `summary`. A total that `ports` cannot tell is left as it is.
    void fill(Summary& summary, PortSet ports) const;

    /// As much of a summary as the events tell, for a trace that has lost its own.
    [[nodiscard]] Summary summary(PortSet ports) const;

private:
    PortCounts counts_{};
    std::uint64_t decisions_ = 0;
    std::uint64_t microseconds_ = 0;
    Objective objective_;
};

} // namespace cptrace
