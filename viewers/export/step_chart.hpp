// A chart of step functions of time, as SVG.
#pragma once

#include <string>
#include <vector>

namespace cptrace::exports {

struct StepSeries {
    /// It is drawn with the style `s0`, `s1` and so on.
    std::size_t style = 0;
    /// Seconds and values, in order of time.
    std::vector<std::pair<double, double>> points;
    /// When the line ends.
    double end = 0;
};

/// With no points at all, it is empty.
[[nodiscard]] std::string step_chart(const std::vector<StepSeries>& all, const std::string& label,
                                     const std::string& value_title);

} // namespace cptrace::exports
