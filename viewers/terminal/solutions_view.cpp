#include <cptrace/viewers/terminal/solutions_view.hpp>

#include <cptrace/viewers/terminal/document.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::terminal {
namespace {

constexpr std::size_t most_axes_listed = 40;

std::string cut_list(std::vector<std::string> words) {
    if (const std::size_t count = words.size(); count > most_axes_listed) {
        words.resize(most_axes_listed);
        words.push_back(fmt::format("and {} more", grouped(count - most_axes_listed)));
    }
    return fmt::format("{}", fmt::join(words, ", "));
}

/// From JSON, where a set is such as `{"set":[1,[3,5]]}`.
std::string constant_text(std::string json) {
    constexpr std::string_view opening = "{set:[";
    std::erase(json, '"');
    if (!json.starts_with(opening)) {
        return json;
    }
    std::string text = "{";
    bool is_in_range = false;
    for (const char c : json.substr(opening.size())) {
        if (c == '[' || c == ']') {
            is_in_range = c == '[';
        } else {
            text += c != ',' ? std::string(1, c) : is_in_range ? ".." : ", ";
        }
    }
    return text;
}

void add_backbone(Document& document, const SolutionSpace& space, const Catalog& catalog) {
    std::vector<std::string> words;
    words.reserve(space.backbone.size());
    for (const auto& [variable, value] : space.backbone) {
        words.push_back(variable.name + " = " +
                        (catalog.find(variable.id)->type == VariableType::set
                             ? catalog.values_text(variable.id, value.required.ranges())
                             : axis_range_text(catalog, variable.id,
                                               {value.values.min(), value.values.min()})));
    }
    for (const auto& [name, value] : space.constants) {
        words.push_back(name + " = " + constant_text(value));
    }
    document.heading(space.is_all ? "Common to all" : "Common to all that were seen");
    document.item(words.empty() ? "No variable of the trace has the same value in all."
                                : cut_list(words));
}

void add_interchangeable(Document& document, const std::vector<SolutionSpace::Interchangeable>& all,
                         const Catalog& catalog, std::size_t limit) {
    std::vector<std::pair<std::string, std::string>> lines;
    for (const auto& [variable, values] : all) {
        std::vector<std::string> words;
        words.reserve(values.size());
        for (const std::int64_t value : values) {
            words.push_back(catalog.value_text(variable.id, value));
        }
        if (lines.empty() || lines.back().first != variable.name) {
            lines.emplace_back(variable.name, "");
        }
        lines.back().second += fmt::format("{{{}}} ", fmt::join(words, ", "));
    }
    for (auto& [name, sets] : std::span(lines).first(std::min(limit, lines.size()))) {
        sets.pop_back();
        document.entry(name, sets);
    }
    if (lines.empty() || lines.size() > limit) {
        document.item(lines.empty()
                          ? "None."
                          : "and those of " + counted(lines.size() - limit, "more variable"));
    }
}

} // namespace

std::string solutions_headline(const SolutionSpace& space) {
    return counted(space.count, "solution") +
           (space.clusters.empty()
                ? ""
                : " in " + counted(space.clusters.size(),
                                   space.method == ClusterMethod::exact ? "island" : "cluster"));
}

std::string axis_range_text(const Catalog& catalog, VariableId id, Range range) {
    const auto text_of = [&](std::int64_t value) {
        return catalog.find(id)->type == VariableType::real
                   ? fmt::format("{:.6g}", decode_real(value))
                   : catalog.value_text(id, value);
    };
    const std::string low = text_of(range.low);
    const std::string high = text_of(range.high);
    return low == high ? low : low + ".." + high;
}

std::string cluster_ranges_text(const SolutionSpace& space, const Catalog& catalog,
                                std::uint32_t label) {
    std::vector<std::string> words;
    for (std::size_t axis = 0; axis < space.axes.size(); ++axis) {
        if (const SolutionAxis& variable = space.axes[axis]; !variable.is_common) {
            words.push_back(variable.name + " = " +
                            axis_range_text(catalog, variable.id, space.hulls[label][axis]));
        }
    }
    return cut_list(std::move(words));
}

std::string render_solutions(const SolutionSpace& space, const Catalog& catalog, std::size_t limit,
                             const Style& style) {
    Document document;
    document.paragraph(space.count == 0 ? "The trace has no solution."
                                        : solutions_headline(space) + "." +
                                              (space.is_all ? " There are no others." : ""));
    for (const std::string& note : space.notes) {
        document.paragraph(note);
    }
    if (space.count == 0) {
        return render_document(document, style);
    }
    add_backbone(document, space, catalog);
    if (space.count > 1 && !space.clusters.empty()) {
        document.heading(space.method == ClusterMethod::exact ? "Islands" : "Clusters");
        for (const auto& [label, size] :
             std::span(space.clusters).first(std::min(limit, space.clusters.size()))) {
            const std::string ranges = cluster_ranges_text(space, catalog, label);
            document.item(counted(size, "solution") + (ranges.empty() ? "" : ": " + ranges));
        }
        if (space.clusters.size() > limit) {
            document.item(fmt::format("and {} more, of at most {} each",
                                      grouped(space.clusters.size() - limit),
                                      counted(space.clusters[limit].size, "solution")));
        }
    }
    if (space.count > 1 && space.interchangeable) {
        document.heading(space.is_all ? "Interchangeable values"
                                      : "Interchangeable values, in the solutions that were seen");
        add_interchangeable(document, *space.interchangeable, catalog, limit);
    }
    return render_document(document, style);
}

} // namespace cptrace::terminal
