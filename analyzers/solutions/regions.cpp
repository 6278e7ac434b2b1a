// Finds the connected regions of a set of boxes, through a tree of their hulls.
#include <cptrace/analyzers/solutions/clustering.hpp>

#include <algorithm>
#include <numeric>

namespace cptrace {
namespace {

/// Two parts of the tree are compared only if their hulls touch, and if they are not known to be
/// one region already.
class RegionFinder {
public:
    RegionFinder(const Boxes& boxes, const std::function<bool()>& stopped)
        : boxes_(boxes), stopped_(stopped), order_(boxes.size()), leaders_(boxes.size()),
          hulls_(boxes.axes()) {
        std::iota(order_.begin(), order_.end(), 0);
        leaders_ = order_;
    }

    std::optional<ClusterLabels> run() && {
        if (!order_.empty()) {
            build(0, static_cast<std::uint32_t>(order_.size()));
        }
        for (std::uint32_t at = 0; at < leaders_.size(); ++at) {
            leaders_[at] = leader_of(at);
        }
        return has_stopped_ ? std::nullopt : std::optional(renumbered(std::move(leaders_)));
    }

private:
    static constexpr std::uint32_t leaf_size = 8;

    struct Part {
        /// Positions in `order_`.
        std::uint32_t first = 0;
        std::uint32_t end = 0;
        /// The first child is the next part. A leaf has none.
        std::uint32_t second_child = 0;
        bool is_one_region = false;
    };

    std::uint32_t leader_of(std::uint32_t box) {
        while (leaders_[box] != box) {
            box = leaders_[box] = leaders_[leaders_[box]];
        }
        return box;
    }

    std::uint32_t leader_of(const Part& part) { return leader_of(order_[part.first]); }

    bool stops() {
        constexpr std::uint32_t period = 4096;
        has_stopped_ = has_stopped_ || (++steps_ % period == 0 && stopped_ && stopped_());
        return has_stopped_;
    }

    /// The one on which a sample of the boxes falls into the most groups that do not touch.
    [[nodiscard]] std::size_t widest_axis(std::uint32_t first, std::uint32_t end) const {
        constexpr std::uint32_t sample_size = 9;
        std::pair<std::pair<unsigned, double>, std::size_t> best;
        for (std::size_t axis = 0; axis < boxes_.axes(); ++axis) {
            std::array<Range, sample_size> sample;
            for (std::uint64_t at = 0; at < sample_size; ++at) {
                sample[at] = boxes_[order_[first + at * (end - first) / sample_size]][axis];
            }
            std::ranges::sort(sample, {}, &Range::low);
            unsigned steps = 0;
            for (std::size_t at = 1; at < sample_size; ++at) {
                steps += (sample[at].low != sample[at - 1].low ? 1 : 0) +
                         (touch(sample[at], sample[at - 1]) ? 0 : 1);
            }
            const double spread =
                static_cast<double>(sample.back().low) - static_cast<double>(sample[0].low);
            best = std::max(best, {{steps, spread}, axis});
        }
        return best.second;
    }

    std::uint32_t build(std::uint32_t first, std::uint32_t end) {
        const auto own = static_cast<std::uint32_t>(parts_.size());
        parts_.push_back({first, end});
        hulls_.add(boxes_[order_[first]]);
        if (end - first <= leaf_size || stops()) {
            for (std::uint32_t at = first; at < end; ++at) {
                widen(hulls_.edit(own), boxes_[order_[at]]);
            }
            join_leaves(parts_[own], parts_[own]);
        } else {
            const std::size_t axis = widest_axis(first, end);
            const std::uint32_t middle = first + (end - first) / 2;
            if (boxes_.axes() > 0) {
                std::ranges::nth_element(order_.begin() + first, order_.begin() + middle,
                                         order_.begin() + end, {},
                                         [&](std::uint32_t box) { return boxes_[box][axis].low; });
            }
            build(first, middle);
            const std::uint32_t second = build(middle, end);
            parts_[own].second_child = second;
            widen(hulls_.edit(own), hulls_[own + 1]);
            widen(hulls_.edit(own), hulls_[second]);
            join(own + 1, second);
        }
        update(own);
        return own;
    }

    void update(std::uint32_t at) {
        Part& part = parts_[at];
        if (part.is_one_region) {
            return;
        }
        const std::uint32_t leader = leader_of(part);
        part.is_one_region =
            part.second_child == 0
                ? std::all_of(order_.begin() + part.first, order_.begin() + part.end,
                              [&](std::uint32_t box) { return leader_of(box) == leader; })
                : parts_[at + 1].is_one_region && parts_[part.second_child].is_one_region &&
                      leader_of(parts_[part.second_child]) == leader;
    }

    void join_leaves(const Part& a, const Part& b) {
        for (std::uint32_t i = a.first; i < a.end && !has_stopped_; ++i) {
            for (std::uint32_t j = &a == &b ? i + 1 : b.first; j < b.end; ++j) {
                if (touch(boxes_[order_[i]], boxes_[order_[j]])) {
                    const std::uint32_t one = leader_of(order_[i]);
                    const std::uint32_t other = leader_of(order_[j]);
                    leaders_[std::max(one, other)] = std::min(one, other);
                }
            }
        }
    }

    void join(std::uint32_t a, std::uint32_t b) {
        if (parts_[a].end - parts_[a].first < parts_[b].end - parts_[b].first) {
            std::swap(a, b);
        }
        const Part& larger = parts_[a];
        const Part& smaller = parts_[b];
        if (!touch(hulls_[a], hulls_[b]) || stops() ||
            (larger.is_one_region && smaller.is_one_region &&
             leader_of(larger) == leader_of(smaller))) {
            return;
        }
        if (larger.second_child == 0) {
            join_leaves(larger, smaller);
            update(b);
        } else {
            join(a + 1, b);
            join(larger.second_child, b);
        }
        update(a);
    }

    const Boxes& boxes_;
    const std::function<bool()>& stopped_;
    std::vector<std::uint32_t> order_;
    std::vector<std::uint32_t> leaders_;
    std::vector<Part> parts_;
    /// One for each part.
    Boxes hulls_;
    std::uint32_t steps_ = 0;
    bool has_stopped_ = false;
};

} // namespace

std::optional<ClusterLabels> connected_regions(const Boxes& boxes,
                                               const std::function<bool()>& stopped) {
    return RegionFinder(boxes, stopped).run();
}

} // namespace cptrace
