#include <cptrace/viewers/export/solutions_picture.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/viewers/export/markup.hpp>
#include <cptrace/viewers/terminal/solutions_view.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace cptrace::exports {
namespace {

/// The last is for all the smaller clusters.
constexpr std::array cluster_colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                     "#e69f00", "#56b4e9", "#7b3fa0", "#999999"};
constexpr std::size_t coloured_clusters = cluster_colours.size() - 1;
constexpr int plot_side = 420;
constexpr int plot_left = 90;
constexpr int plot_top = 44;

/// Those on which the most pairs of the largest clusters lie apart, and then the widest.
std::vector<std::size_t> telling_axes(const SolutionSpace& space, const Boxes& whole) {
    const std::size_t count = std::min(space.clusters.size(), coloured_clusters);
    std::vector<std::size_t> chosen;
    while (chosen.size() < std::min<std::size_t>(2, space.axes.size())) {
        std::optional<std::pair<std::pair<std::size_t, std::uint64_t>, std::size_t>> best;
        for (std::size_t axis = 0; axis < space.axes.size(); ++axis) {
            std::size_t apart = 0;
            for (std::size_t pair = 0; pair < count * count; ++pair) {
                const Box a = space.hulls[space.clusters[pair / count].label];
                const Box b = space.hulls[space.clusters[pair % count].label];
                apart += !touch(a[axis], b[axis]) &&
                                 (chosen.empty() || touch(a[chosen[0]], b[chosen[0]]))
                             ? 1
                             : 0;
            }
            const std::pair merit(apart, count_values(whole[0].subspan(axis, 1)));
            if (std::ranges::count(chosen, axis) == 0 && (!best || merit > best->first)) {
                best = {merit, axis};
            }
        }
        chosen.push_back(best ? best->second : 0);
    }
    std::ranges::sort(chosen);
    return chosen;
}

/// Puts the values of one axis on the pixels of one side.
struct PlotScale {
    /// None for the second side of a plot of one variable.
    std::optional<std::size_t> axis;
    Range all;
    bool is_real = false;

    [[nodiscard]] double number_at(std::int64_t value) const {
        constexpr double huge = 1e300;
        return is_real ? std::clamp(decode_real(value), -huge, huge) : static_cast<double>(value);
    }

    /// From the first pixel up to the end. A box has at least two.
    [[nodiscard]] std::pair<int, int> pixels_of(Box box) const {
        const double unit = is_real ? 0 : 1;
        const double length = number_at(all.high) - number_at(all.low) + unit;
        if (!axis || length <= 0) {
            return {plot_side * 2 / 5, plot_side * 3 / 5};
        }
        const auto pixel = [&](double number) {
            return static_cast<int>(
                std::lround((number - number_at(all.low)) / length * plot_side));
        };
        const int first = std::min(pixel(number_at(box[*axis].low)), plot_side - 2);
        return {first,
                std::max(first + 2, std::min(plot_side, pixel(number_at(box[*axis].high) + unit)))};
    }
};

std::string label_at(int x, int y, const char* anchor, std::string_view text) {
    constexpr std::size_t longest = 70;
    return fmt::format("<text x=\"{}\" y=\"{}\" text-anchor=\"{}\">{}</text>\n", x, y, anchor,
                       escaped_markup(terminal::fitted(text, longest)));
}

/// Where clusters overlap in this view, the smaller of the coloured ones is on top.
std::string painted(const SolutionSpace& space, const PlotScale& x, const PlotScale& y) {
    std::vector<int> ranks(space.hulls.size(), 0);
    for (std::size_t at = 0; at < std::min(space.clusters.size(), coloured_clusters); ++at) {
        ranks[space.clusters[at].label] = static_cast<int>(at) + 1;
    }
    std::vector<std::array<int, 5>> shapes;
    shapes.reserve(space.boxes.size());
    for (std::size_t at = 0; at < space.boxes.size(); ++at) {
        const auto [left, right] = x.pixels_of(space.boxes[at]);
        const auto [bottom, top] = y.pixels_of(space.boxes[at]);
        shapes.push_back(
            {space.labels.empty() ? 0 : ranks[space.labels[at]], left, right, bottom, top});
    }
    std::ranges::sort(shapes);
    shapes.erase(std::unique(shapes.begin(), shapes.end()), shapes.end());
    std::vector<std::vector<int>> rows(plot_side, std::vector<int>(plot_side, -1));
    for (const auto& [rank, left, right, bottom, top] : shapes) {
        for (int row = bottom; row < top; ++row) {
            std::fill(rows[row].begin() + left, rows[row].begin() + right, rank);
        }
    }
    std::array<std::string, cluster_colours.size()> paths;
    for (int row = 0, height = 1; row < plot_side; row += height) {
        for (height = 1; row + height < plot_side && rows[row + height] == rows[row];) {
            ++height;
        }
        for (int first = 0, end = 0; first < plot_side; first = end) {
            while (end < plot_side && rows[row][end] == rows[row][first]) {
                ++end;
            }
            if (const int rank = rows[row][first]; rank >= 0) {
                paths.at(rank == 0 ? coloured_clusters : rank - 1) +=
                    fmt::format("M{} {}h{}v-{}h-{}z", plot_left + first, plot_top + plot_side - row,
                                end - first, height, end - first);
            }
        }
    }
    std::string svg;
    for (std::size_t at = 0; at < paths.size(); ++at) {
        svg += paths.at(at).empty() ? ""
                                    : fmt::format("<path fill=\"{}\" d=\"{}\"/>\n",
                                                  cluster_colours.at(at), paths.at(at));
    }
    return svg;
}

std::string legend_of(const SolutionSpace& space) {
    constexpr int left = plot_left + plot_side + 24;
    std::string svg;
    for (std::size_t at = 0; at < std::min(space.clusters.size(), cluster_colours.size()); ++at) {
        const int y = plot_top + 22 * static_cast<int>(at);
        svg += fmt::format(R"(<rect x="{}" y="{}" width="14" height="14" fill="{}"/>)", left, y,
                           cluster_colours.at(at)) +
               label_at(left + 20, y + 12, "start",
                        at < coloured_clusters
                            ? terminal::counted(space.clusters[at].size, "solution")
                            : "the other " + terminal::grouped(space.clusters.size() - at));
    }
    return svg;
}

} // namespace

std::string solutions_svg(const SolutionSpace& space, const Catalog& catalog,
                          const std::vector<std::string>& axes) {
    const Boxes whole = hulls_of(space.boxes, ClusterLabels(space.boxes.size()));
    std::vector<std::size_t> chosen =
        axes.empty() ? telling_axes(space, whole) : std::vector<std::size_t>();
    for (const std::string& name : axes) {
        const auto found = std::ranges::find(space.axes, name, &SolutionAxis::name);
        if (found == space.axes.end() || axes.size() > 2) {
            throw Error(axes.size() > 2
                            ? "--axes takes one or two variables"
                            : "--axes: " + name + " is not one number in each solution");
        }
        chosen.push_back(found - space.axes.begin());
    }
    constexpr int bottom = plot_top + plot_side;
    std::string svg = fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" height="{1}" )"
        R"(font-family="sans-serif" font-size="13" shape-rendering="crispEdges">)"
        R"(<rect width="100%" height="100%" fill="#fff"/>)"
        R"(<rect x="{2}" y="{3}" width="{4}" height="{4}" fill="none" stroke="#bbb"/>)"
        "\n",
        plot_left + plot_side + 190, bottom + 44, plot_left - 1, plot_top - 1, plot_side + 2);
    svg += label_at(plot_left, plot_top - 18, "start",
                    terminal::solutions_headline(space) +
                        (space.is_all ? "" : ", of those that were seen"));
    std::array<PlotScale, 2> scales;
    for (std::size_t at = 0; at < chosen.size(); ++at) {
        const SolutionAxis& variable = space.axes[chosen[at]];
        const Range all = whole[0][chosen[at]];
        scales.at(at) = {chosen[at], all, catalog.find(variable.id)->type == VariableType::real};
        const std::string low = terminal::axis_range_text(catalog, variable.id, {all.low, all.low});
        const std::string high =
            terminal::axis_range_text(catalog, variable.id, {all.high, all.high});
        svg += at == 0
                   ? label_at(plot_left, bottom + 18, "start", low) +
                         label_at(plot_left + plot_side, bottom + 18, "end", high) +
                         label_at(plot_left + plot_side / 2, bottom + 24, "middle", variable.name)
                   : label_at(plot_left - 8, bottom, "end", low) +
                         label_at(plot_left - 8, plot_top + 10, "end", high) +
                         label_at(plot_left - 8, plot_top + plot_side / 2, "end", variable.name);
    }
    return svg + painted(space, scales[0], scales[1]) + legend_of(space) + "</svg>\n";
}

} // namespace cptrace::exports
