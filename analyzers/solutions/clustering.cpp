#include <cptrace/analyzers/solutions/clustering.hpp>

#include <algorithm>
#include <numeric>

namespace cptrace {
namespace {

using BoxGroup = std::vector<std::uint32_t>;

/// The pieces between the gaps on the first axis that has any. Empty if none has.
std::vector<BoxGroup> cut_at_gaps(const Boxes& boxes, const BoxGroup& group, std::size_t& axis) {
    std::vector<std::pair<Range, std::uint32_t>> sides(group.size());
    for (std::size_t turn = 0; turn < boxes.axes() && group.size() > 1; ++turn) {
        axis = (axis + 1) % boxes.axes();
        std::ranges::transform(group, sides.begin(),
                               [&](std::uint32_t box) { return std::pair(boxes[box][axis], box); });
        std::ranges::sort(sides, {}, [](const auto& side) { return side.first.low; });
        std::vector<BoxGroup> pieces;
        Range covered;
        for (const auto& [range, box] : sides) {
            if (pieces.empty() || !touch(covered, range)) {
                pieces.emplace_back();
                covered = range;
            }
            covered.high = std::max(covered.high, range.high);
            pieces.back().push_back(box);
        }
        if (pieces.size() > 1) {
            return pieces;
        }
    }
    return {};
}

/// The order of the cuts makes no difference, so the search tree is not needed.
std::optional<ClusterLabels> separated(const Boxes& boxes, const std::function<bool()>& stopped) {
    ClusterLabels labels(boxes.size());
    std::iota(labels.begin(), labels.end(), 0);
    std::vector<std::pair<BoxGroup, std::size_t>> open{{labels, 0}};
    while (!open.empty()) {
        auto [group, axis] = std::move(open.back());
        open.pop_back();
        if (group.size() > 1 && stopped && stopped()) {
            return std::nullopt;
        }
        std::vector<BoxGroup> pieces = cut_at_gaps(boxes, group, axis);
        for (const std::uint32_t box : pieces.empty() ? group : BoxGroup()) {
            labels[box] = group[0];
        }
        for (BoxGroup& piece : pieces) {
            open.emplace_back(std::move(piece), axis);
        }
    }
    return renumbered(std::move(labels));
}

/// Folds the search tree of one cluster from its leaves. A subtree stays whole until it, or one
/// below it, has a gap.
class SubtreeCutter {
public:
    SubtreeCutter(const Boxes& boxes, const BoxGroup& leaves, ClusterLabels& labels)
        : boxes_(boxes), leaves_(leaves), labels_(labels) {}

    /// `forks` has one for each leaf.
    void run(const std::vector<std::uint32_t>& forks) && {
        std::vector<std::pair<std::uint32_t, std::vector<Subtree>>> open;
        for (std::size_t at = 0; at < leaves_.size(); ++at) {
            const Box box = boxes_[leaves_[at]];
            Subtree latest{at, at + 1, {box.begin(), box.end()}};
            const bool is_last = at + 1 == leaves_.size();
            for (; !open.empty() && (is_last || open.back().first > forks[at + 1]);
                 open.pop_back()) {
                open.back().second.push_back(std::move(latest));
                latest = parent_of(open.back().second);
            }
            if (is_last) {
                label(latest, leaves_[latest.first]);
                break;
            }
            if (open.empty() || open.back().first < forks[at + 1]) {
                open.push_back({forks[at + 1], {}});
            }
            open.back().second.push_back(std::move(latest));
        }
    }

private:
    struct Subtree {
        /// Positions among the leaves.
        std::size_t first = 0;
        std::size_t end = 0;
        std::vector<Range> hull;
        /// Its leaves then have their labels.
        bool is_cut = false;
    };

    void label(const Subtree& subtree, std::uint32_t value) {
        for (std::size_t at = subtree.first; at < subtree.end && !subtree.is_cut; ++at) {
            labels_[leaves_[at]] = value;
        }
    }

    Subtree parent_of(const std::vector<Subtree>& children) {
        Subtree parent{children[0].first, children.back().end, children[0].hull,
                       std::ranges::any_of(children, &Subtree::is_cut)};
        Boxes hulls(boxes_.axes());
        for (const Subtree& child : children) {
            widen(parent.hull, child.hull);
            hulls.add(child.hull);
        }
        ClusterLabels pieces(children.size());
        std::iota(pieces.begin(), pieces.end(), 0);
        if (!parent.is_cut) {
            pieces = separated(hulls, {}).value_or(pieces);
            parent.is_cut = std::ranges::max(pieces) > 0;
        }
        std::vector<std::uint32_t> firsts;
        for (std::size_t at = 0; at < children.size() && parent.is_cut; ++at) {
            if (pieces[at] == firsts.size()) {
                firsts.push_back(leaves_[children[at].first]);
            }
            label(children[at], firsts[pieces[at]]);
        }
        return parent;
    }

    const Boxes& boxes_;
    const BoxGroup& leaves_;
    ClusterLabels& labels_;
};

ClusterLabels cut_by_subtrees(const Boxes& boxes, std::span<const std::uint32_t> forks,
                              ClusterLabels labels) {
    std::vector<BoxGroup> groups;
    std::vector<std::vector<std::uint32_t>> own_forks;
    // The boxes so far whose fork is shallower than that of every later one.
    std::vector<std::uint32_t> shallowest;
    for (std::uint32_t box = 0; box < boxes.size(); ++box) {
        while (!shallowest.empty() && forks[shallowest.back()] >= forks[box]) {
            shallowest.pop_back();
        }
        shallowest.push_back(box);
        groups.resize(std::max<std::size_t>(groups.size(), labels[box] + 1));
        own_forks.resize(groups.size());
        BoxGroup& group = groups[labels[box]];
        own_forks[labels[box]].push_back(
            group.empty() ? 0 : forks[*std::ranges::upper_bound(shallowest, group.back())]);
        group.push_back(box);
    }
    for (std::size_t at = 0; at < groups.size(); ++at) {
        SubtreeCutter(boxes, groups[at], labels).run(own_forks[at]);
    }
    return renumbered(std::move(labels));
}

} // namespace

ClusterLabels renumbered(ClusterLabels labels) {
    std::vector<std::uint32_t> numbers(labels.size(), UINT32_MAX);
    std::uint32_t count = 0;
    for (std::uint32_t& label : labels) {
        numbers[label] = numbers[label] == UINT32_MAX ? count++ : numbers[label];
        label = numbers[label];
    }
    return labels;
}

Boxes hulls_of(const Boxes& boxes, const ClusterLabels& labels) {
    Boxes hulls(boxes.axes());
    for (std::size_t at = 0; at < boxes.size(); ++at) {
        if (labels[at] == hulls.size()) {
            hulls.add(boxes[at]);
        }
        widen(hulls.edit(labels[at]), boxes[at]);
    }
    return hulls;
}

std::optional<ClusterLabels> cluster_boxes(const Boxes& boxes, std::span<const std::uint32_t> forks,
                                           ClusterMethod method,
                                           const std::function<bool()>& stopped) {
    std::optional<ClusterLabels> labels = method == ClusterMethod::exact
                                              ? connected_regions(boxes, stopped)
                                              : separated(boxes, stopped);
    if (!labels || method == ClusterMethod::exact || method == ClusterMethod::mcc) {
        return labels;
    }
    ClusterLabels cut = cut_by_subtrees(boxes, forks, std::move(*labels));
    if (method == ClusterMethod::osdc) {
        const std::optional<ClusterLabels> joined =
            connected_regions(hulls_of(boxes, cut), stopped);
        if (!joined) {
            return std::nullopt;
        }
        for (std::uint32_t& label : cut) {
            label = (*joined)[label];
        }
    }
    return cut;
}

} // namespace cptrace
