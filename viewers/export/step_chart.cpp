#include <cptrace/viewers/export/step_chart.hpp>

#include <cptrace/viewers/export/markup.hpp>
#include <cptrace/viewers/terminal/text.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace cptrace::exports {
namespace {

/// Maps values to places in the picture.
struct ChartAxis {
    double low = INFINITY;
    double high = -INFINITY;
    double start = 0;
    double end = 0;

    void include(double value) {
        low = std::min(low, value);
        high = std::max(high, value);
    }
    [[nodiscard]] double place(double value) const {
        return start + (end - start) * (high > low ? (value - low) / (high - low) : 0.5);
    }
    /// Round values, about four of them.
    [[nodiscard]] std::vector<double> ticks(double least_step) const {
        constexpr std::size_t most = 8;
        const double rough = std::max((high - low) / 4, least_step);
        const double power = std::pow(10, std::floor(std::log10(rough)));
        const double step = power * (rough <= power       ? 1
                                     : rough <= 2 * power ? 2
                                     : rough <= 5 * power ? 5
                                                          : 10);
        std::vector<double> values;
        for (double count = std::ceil(low / step); count * step <= high && values.size() < most;
             ++count) {
            values.push_back(count * step + 0.0);
        }
        return values;
    }
};

constexpr double chart_width = 420;
constexpr double chart_height = 240;

std::string axes_of(const ChartAxis& x, const ChartAxis& y, const std::string& value_title,
                    bool is_whole) {
    std::string text =
        fmt::format(R"(<text x="4" y="12">{}</text>)"
                    R"(<text x="{}" y="{}" text-anchor="middle">processor time</text>)",
                    escaped_markup(value_title), (x.start + x.end) / 2, chart_height - 4);
    for (const double tick : y.ticks(is_whole ? 1 : 1e-12)) {
        text += fmt::format(R"(<path class="grid" d="M{0} {1:.1f}H{2}"/>)"
                            R"(<text x="{3}" y="{4:.1f}" text-anchor="end">{5:.9g}</text>)",
                            x.start, y.place(tick), x.end, x.start - 6, y.place(tick) + 4, tick);
    }
    for (const double tick : x.ticks(1e-6)) {
        text += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{}</text>)",
                            x.place(tick), y.start + 18, tick > 0 ? terminal::duration(tick) : "0");
    }
    return text;
}

} // namespace

std::string step_chart(const std::vector<StepSeries>& all, const std::string& label,
                       const std::string& value_title) {
    ChartAxis x{.low = 0, .start = 72, .end = chart_width - 24};
    ChartAxis y{.start = chart_height - 42, .end = 26};
    bool is_whole = true;
    for (const StepSeries& series : all) {
        for (const auto& [seconds, value] : series.points) {
            x.include(std::max(seconds, series.end));
            y.include(value);
            is_whole = is_whole && value == std::floor(value);
        }
    }
    if (y.low > y.high) {
        return {};
    }
    std::string text = fmt::format(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{}">)",
                                   chart_width, chart_height, escaped_markup(label)) +
                       axes_of(x, y, value_title, is_whole);
    for (const StepSeries& series : all) {
        std::string path;
        for (const auto& [seconds, value] : series.points) {
            path += fmt::format(fmt::runtime(path.empty() ? "M{:.1f} {:.1f}" : "H{:.1f}V{:.1f}"),
                                x.place(seconds), y.place(value));
        }
        if (!path.empty()) {
            text += fmt::format(R"(<path class="line s{}" d="{}H{:.1f}"/>)", series.style, path,
                                x.place(std::max(series.end, series.points.back().first)));
        }
    }
    return text + "</svg>";
}

} // namespace cptrace::exports
