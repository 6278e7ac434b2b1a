// What a workflow that writes a trace gives back.
#pragma once

#include <cptrace/analyzers/info/info.hpp>

namespace cptrace {

struct WrittenTrace {
    TraceInfo info;
    /// What its format cannot hold.
    std::vector<std::string> omissions;
    /// Where the trace that had its name before is kept, or empty.
    std::string previous;
};

} // namespace cptrace
