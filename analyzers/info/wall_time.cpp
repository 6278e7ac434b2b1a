#include <cptrace/analyzers/info/wall_time.hpp>

#include <cptrace/schema/numbers.hpp>

#include <algorithm>

namespace cptrace {

std::optional<WallTime> WallTime::of(const Summary& summary) {
    const auto figure = [&](std::string_view name) {
        const auto found = std::ranges::find(summary.statistics, name, &Property::name);
        return found != summary.statistics.end() ? number_in<double>(found->value) : std::nullopt;
    };
    const std::optional<double> whole = figure("wall_seconds");
    const std::optional<double> loading = figure("load_seconds");
    if (!whole || !loading || !(*whole > 0)) {
        return std::nullopt;
    }
    WallTime time{*whole, *loading, figure("setup_seconds").value_or(0), summary.solve_seconds};
    time.checking = std::max(0.0, time.whole - time.loading - time.posting - time.searching);
    return time;
}

} // namespace cptrace
