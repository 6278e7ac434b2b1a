#include <cptrace/viewers/export/svg.hpp>

#include <cptrace/viewers/export/markup.hpp>
#include <cptrace/viewers/export/tree_marks.hpp>
#include <cptrace/viewers/terminal/tree_view.hpp>

#include <fmt/format.h>

#include <numeric>

namespace cptrace::exports {
namespace {

constexpr std::size_t longest_label = 32;
constexpr double letter_width = 6.7;
constexpr double row_height = 24;
constexpr double legend_height = 48;

double width_for(std::string_view text) {
    return letter_width * static_cast<double>(terminal::width_of(text));
}

std::string mark_at(Mark mark, double x, double y, const std::string& title) {
    constexpr std::array shapes{"m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
                                "m-5-5h10v10h-10z",
                                "m-7 0l7-7l7 7l-7 7z",
                                "m-3-3h6v6h-6z",
                                "m-6 0l18-9v18z",
                                "m-6 0l18-9v18z"};
    return fmt::format("<path d=\"M{:.0f} {:.0f}{}\" fill=\"{}\"><title>{}</title></path>\n", x, y,
                       shapes.at(number(mark)), mark_colours.at(number(mark)),
                       escaped_markup(title));
}

std::string words_at(double x, double y, const char* anchor, std::string_view text) {
    return fmt::format("<text x=\"{:.0f}\" y=\"{:.0f}\" text-anchor=\"{}\">{}</text>\n", x, y,
                       anchor, escaped_markup(text));
}

/// Each leaf has a row, and a parent stands between its first child and its last.
std::vector<double> heights_of(const std::vector<std::size_t>& parents) {
    std::vector<double> heights(parents.size());
    double row = legend_height;
    for (std::size_t i = 0; i < parents.size(); ++i) {
        const bool leaf = i + 1 == parents.size() || parents[i + 1] != i;
        heights[i] = leaf ? row += row_height : 0;
    }
    for (std::size_t i = parents.size(); i-- > 0;) {
        if (parents[i] != SIZE_MAX) {
            double& parent = heights[parents[i]];
            parent = parent == 0 ? heights[i] : parent;
            parent = parents[i] + 1 == i ? (parent + heights[i]) / 2 : parent;
        }
    }
    return heights;
}

} // namespace

std::string tree_svg(NamedTree named, std::span<const OutlineEntry> entries) {
    const std::vector<std::size_t> parents = parents_of(entries);
    const std::vector<double> ys = heights_of(parents);
    std::vector<std::string> labels;
    std::vector<double> xs;
    for (const OutlineEntry& entry : entries) {
        labels.push_back(terminal::fitted(terminal::entry_label(named, entry), longest_label));
        xs.resize(std::max<std::size_t>(xs.size(), entry.level + 1));
        xs[entry.level] = std::max(xs[entry.level], width_for(labels.back()) + 28);
    }
    std::partial_sum(xs.begin(), xs.end(), xs.begin());

    std::string edges;
    std::string marks;
    double width = 16;
    for (std::size_t mark = 0; mark < mark_names.size(); ++mark) {
        marks += mark_at(static_cast<Mark>(mark), width, 20, "");
        marks += words_at(width + 16, 24, "start", mark_names.at(mark));
        width += width_for(mark_names.at(mark)) + 40;
    }
    double height = legend_height;
    for (std::size_t i = 0; i < entries.size(); ++i) {
        const OutlineEntry& entry = entries[i];
        const double x = xs[entry.level];
        const std::string size = terminal::counted(entry.total.nodes(), "node");
        if (parents[i] != SIZE_MAX) {
            edges += fmt::format("M{:.0f} {:.0f}V{:.0f}H{:.0f}", xs[entry.level - 1],
                                 ys[parents[i]], ys[i], x);
        }
        marks += mark_at(mark_of(entry), x, ys[i],
                         fmt::format("node {}: {}", number(entry.node.id), size));
        marks += words_at(x - 10, ys[i] - 4, "end", labels[i]);
        marks += entry.folded ? words_at(x + 17, ys[i] + 4, "start", size) : "";
        width = std::max(width, x + width_for(size) + 30);
        height = std::max(height, ys[i] + row_height);
    }
    return fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0:.0f}\" height=\"{1:.0f}\" "
        "viewBox=\"0 0 {0:.0f} {1:.0f}\" font-family=\"monospace\" font-size=\"11\">\n"
        "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
        "<path d=\"{2}\" fill=\"none\" stroke=\"#94a3b8\"/>\n{3}</svg>\n",
        width, height, edges, marks);
}

} // namespace cptrace::exports
