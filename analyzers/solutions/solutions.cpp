#include <cptrace/analyzers/solutions/solutions.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/numbers.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

namespace cptrace {
namespace {

bool is_real_axis(const Catalog& catalog, const SolutionAxis& axis) {
    return catalog.find(axis.id)->type == VariableType::real;
}

/// A solver cannot split two doubles that have none between them.
bool is_point(Range range, bool is_real) {
    return range.low == range.high || (is_real && range.low == range.high - 1);
}

double length_of(Range range, bool is_real) {
    return is_real ? decode_real(range.high) - decode_real(range.low)
                   : static_cast<double>(range.high) - static_cast<double>(range.low) + 1;
}

void require_names(const ReadSolutions& read, const SolutionsOptions& options) {
    std::vector<std::string> names = options.variables;
    names.push_back(options.score);
    for (const std::string& name : names) {
        const auto matches = [&](const auto& each) { return is_named(each.name, name); };
        if (!name.empty() && std::ranges::none_of(read.axes, matches) &&
            std::ranges::none_of(options.constants, matches)) {
            throw Error("the solutions have no variable " + name +
                        ". If the model has one, MiniZinc has fixed it, merged it with another or "
                        "found it unused.");
        }
    }
}

/// Those that are asked for, and that the solver did not get.
std::vector<Property> constants_beside(const ReadSolutions& read, const SolutionsOptions& options) {
    std::unordered_set<std::string_view> held{options.score};
    for (const SolutionAxis& axis : read.axes) {
        held.insert(axis.name);
    }
    std::vector<Property> constants;
    for (const Property& constant : options.constants) {
        const auto matches = [&](const std::string& name) { return is_named(constant.name, name); };
        if (!held.contains(constant.name) &&
            (options.variables.empty() || std::ranges::any_of(options.variables, matches))) {
            constants.push_back(constant);
        }
    }
    return constants;
}

Scoring scoring_of(const ReadSolutions& read, const Catalog& catalog,
                   const SolutionsOptions& options) {
    Scoring scoring = options.scoring;
    if (options.score.empty()) {
        return scoring;
    }
    const auto axis = std::ranges::find(read.axes, options.score, &SolutionAxis::name);
    const auto constant = std::ranges::find(options.constants, options.score, &Property::name);
    if (const auto score = constant != options.constants.end() ? number_in<double>(constant->value)
                                                               : std::nullopt) {
        scoring.scores.assign(read.boxes.size(), *score);
        return scoring;
    }
    if (axis == read.axes.end() || axis->is_open ||
        catalog.find(axis->id)->type == VariableType::set) {
        throw Error(options.score + " is not one number in each solution");
    }
    for (std::size_t at = 0; at < read.boxes.size(); ++at) {
        const std::int64_t value = read.boxes[at][axis - read.axes.begin()].low;
        scoring.scores.push_back(is_real_axis(catalog, *axis) ? decode_real(value)
                                                              : static_cast<double>(value));
    }
    return scoring;
}

void add_clusters(SolutionSpace& space, const ReadSolutions& read, const Catalog& catalog,
                  const SolutionsOptions& options) {
    std::optional<ClusterLabels> labels =
        cluster_boxes(space.boxes, read.forks, options.method, options.stopped);
    if (!labels) {
        space.notes.emplace_back("Time ran out before the clusters were found.");
        return;
    }
    space.labels = std::move(*labels);
    space.hulls = hulls_of(space.boxes, space.labels);
    for (std::uint32_t label = 0; label < space.hulls.size(); ++label) {
        space.clusters.push_back({label});
    }
    for (const std::uint32_t label : space.labels) {
        ++space.clusters[label].size;
    }
    std::ranges::stable_sort(space.clusters, std::greater(), &SolutionSpace::Cluster::size);
    const Boxes whole = hulls_of(space.hulls, ClusterLabels(space.hulls.size()));
    double share = 0;
    for (std::size_t label = 0; label < space.hulls.size(); ++label) {
        double own = 1;
        for (std::size_t axis = 0; axis < space.axes.size(); ++axis) {
            const bool is_real = is_real_axis(catalog, space.axes[axis]);
            const double length = length_of(whole[0][axis], is_real);
            own *= length > 0 ? length_of(space.hulls[label][axis], is_real) / length : 1;
        }
        share += own;
    }
    space.volume_share = std::isfinite(share) ? std::optional(share) : std::nullopt;
}

void add_interchangeable(SolutionSpace& space, const ReadSolutions& read,
                         const std::vector<std::size_t>& varying, const Catalog& catalog,
                         const SolutionsOptions& options) {
    const Scoring scoring = scoring_of(read, catalog, options);
    const Boxes points = read.boxes.projected(varying);
    for (std::size_t axis = 0; axis < varying.size(); ++axis) {
        const bool is_real = is_real_axis(catalog, read.axes[varying[axis]]);
        for (std::size_t at = 0; is_real && at < points.size(); ++at) {
            if (!is_point(points[at][axis], true)) {
                return;
            }
        }
    }
    const Interchange interchange(points, scoring);
    std::vector<SolutionSpace::Interchangeable>& all = space.interchangeable.emplace();
    std::size_t too_large = 0;
    for (std::size_t axis = 0; axis < varying.size(); ++axis) {
        const SolutionAxis& variable = read.axes[varying[axis]];
        if (options.stopped && options.stopped()) {
            space.notes.push_back("Time ran out in the search for interchangeable values, at " +
                                  variable.name + ".");
            break;
        }
        if (is_real_axis(catalog, variable) ||
            catalog.find(variable.id)->type == VariableType::set) {
            continue;
        }
        auto sets = interchange.on(axis);
        too_large += sets ? 0 : 1;
        for (std::vector<std::int64_t>& values :
             std::move(sets).value_or(decltype(sets)::value_type())) {
            all.push_back({variable, std::move(values)});
        }
    }
    if (too_large > 0) {
        space.notes.push_back(fmt::format(
            "Interchangeable values are not looked for in a variable that has more than {}. That "
            "leaves out {}.",
            most_interchanged_values, too_large));
    }
}

} // namespace

std::vector<std::string> SolutionsOptions::wanted() const {
    std::vector<std::string> names = variables;
    if (!names.empty() && !score.empty()) {
        names.push_back(score);
    }
    return names;
}

SolutionSpace describe_solutions(const ReadSolutions& read, const Catalog& catalog,
                                 const SolutionsOptions& options) {
    SolutionSpace space{.count = read.boxes.size(), .method = options.method};
    if (space.count == 0) {
        return space;
    }
    require_names(read, options);
    space.constants = constants_beside(read, options);
    const Boxes whole = hulls_of(read.boxes, ClusterLabels(read.boxes.size()));
    std::vector<std::size_t> ordered;
    std::vector<std::size_t> varying;
    std::vector<std::string_view> open;
    for (std::size_t at = 0; at < read.axes.size(); ++at) {
        SolutionAxis axis = read.axes[at];
        const VariableType type = catalog.find(axis.id)->type;
        if (axis.is_open) {
            open.emplace_back(read.axes[at].name);
        }
        if (axis.is_open || axis.name == options.score) {
            continue;
        }
        axis.is_common = is_point(whole[0][at], type == VariableType::real);
        if (axis.is_common) {
            space.backbone.push_back({axis, read.first[at]});
        } else {
            varying.push_back(at);
        }
        if (type != VariableType::set && type != VariableType::term) {
            ordered.push_back(at);
            space.axes.push_back(axis);
        }
    }
    if (!open.empty()) {
        space.notes.push_back(fmt::format(
            "{}{} left out, since the search did not fix {} in every solution.", open[0],
            open.size() > 1 ? fmt::format(" and {} more are", open.size() - 1) : " is",
            open.size() > 1 ? "them" : "it"));
    }
    space.boxes = read.boxes.projected(ordered);
    add_clusters(space, read, catalog, options);
    add_interchangeable(space, read, varying, catalog, options);
    return space;
}

} // namespace cptrace
