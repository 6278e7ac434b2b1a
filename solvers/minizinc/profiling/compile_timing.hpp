// Reads what MiniZinc prints for `--output-detailed-timing`.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace cptrace::flatzinc {

struct LineTime {
    /// As MiniZinc calls it.
    std::string file;
    std::uint32_t line = 0;
    double seconds = 0;
};

/// Takes the table of each pass out of MiniZinc's standard output, and leaves the rest as it was.
/// It takes any text, in linear time, and passes over a row that it cannot read.
[[nodiscard]] std::vector<LineTime> take_line_times(std::string& output);

} // namespace cptrace::flatzinc
