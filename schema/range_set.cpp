#include <cptrace/schema/range_set.hpp>

#include <algorithm>

namespace cptrace {
namespace {

/// Whether at least one value lies between the end of one range and the start of the next.
bool apart(std::int64_t high, std::int64_t low) {
    return high < low && high + 1 < low;
}

/// Changing a set range by range moves its tail each time, so more ranges than this are merged.
constexpr std::size_t most_ranges_in_place = 16;

/// It searches the longer list for each range of the shorter.
std::vector<Range> common_ranges(Ranges few, Ranges many) {
    if (few.size() > many.size()) {
        std::swap(few, many);
    }
    std::vector<Range> common;
    for (const Range& range : few) {
        auto at = std::ranges::lower_bound(many, range.low, {}, &Range::high);
        for (; at != many.end() && at->low <= range.high; ++at) {
            common.push_back({std::max(range.low, at->low), std::min(range.high, at->high)});
        }
    }
    return common;
}

/// All other values. There must be at least one range.
std::vector<Range> gaps_of(Ranges ranges) {
    std::vector<Range> gaps;
    if (ranges.front().low != INT64_MIN) {
        gaps.push_back({INT64_MIN, ranges.front().low - 1});
    }
    for (std::size_t i = 1; i < ranges.size(); ++i) {
        gaps.push_back({ranges[i - 1].high + 1, ranges[i].low - 1});
    }
    if (ranges.back().high != INT64_MAX) {
        gaps.push_back({ranges.back().high + 1, INT64_MAX});
    }
    return gaps;
}

} // namespace

bool well_formed(Ranges ranges) {
    for (std::size_t i = 0; i < ranges.size(); ++i) {
        if (ranges[i].low > ranges[i].high ||
            (i > 0 && !apart(ranges[i - 1].high, ranges[i].low))) {
            return false;
        }
    }
    return true;
}

RangeSet::RangeSet(std::vector<Range> ranges) {
    if (well_formed(ranges)) {
        ranges_ = std::move(ranges);
        return;
    }
    std::sort(ranges.begin(), ranges.end(), [](Range a, Range b) { return a.low < b.low; });
    for (const Range& range : ranges) {
        if (range.low <= range.high) {
            add_range(range);
        }
    }
}

RangeSet::Iterator RangeSet::first_reaching(std::int64_t value) const {
    return std::partition_point(ranges_.begin(), ranges_.end(),
                                [value](Range range) { return range.high < value; });
}

bool RangeSet::contains(std::int64_t value) const {
    const auto at = first_reaching(value);
    return at != ranges_.end() && at->low <= value;
}

bool RangeSet::includes(Ranges other) const {
    return std::all_of(other.begin(), other.end(), [this](Range range) {
        const auto at = first_reaching(range.high);
        return at != ranges_.end() && at->low <= range.low;
    });
}

bool RangeSet::overlaps(Ranges other) const {
    return std::any_of(other.begin(), other.end(), [this](Range range) {
        const auto at = first_reaching(range.low);
        return at != ranges_.end() && at->low <= range.high;
    });
}

void RangeSet::add(Ranges other) {
    if (other.size() > most_ranges_in_place && !empty() && other.front().low <= max() &&
        well_formed(other)) {
        std::vector<Range> both(ranges_.size() + other.size());
        std::ranges::merge(ranges_, other, both.begin(), {}, &Range::low, &Range::low);
        ranges_.clear();
        for (const Range& range : both) {
            add_range(range);
        }
        return;
    }
    for (const Range& range : other) {
        add_range(range);
    }
}

void RangeSet::subtract(Ranges other) {
    if (other.size() > most_ranges_in_place && ranges_.size() > 1 && well_formed(other)) {
        ranges_ = common_ranges(ranges_, gaps_of(other));
        return;
    }
    for (const Range& range : other) {
        subtract_range(range);
    }
}

void RangeSet::intersect(Ranges other) {
    ranges_ = common_ranges(ranges_, other);
}

void RangeSet::add_range(Range range) {
    const auto first = std::partition_point(ranges_.begin(), ranges_.end(),
                                            [&](Range own) { return apart(own.high, range.low); });
    auto last = first;
    for (; last != ranges_.end() && !apart(range.high, last->low); ++last) {
        range = {std::min(range.low, last->low), std::max(range.high, last->high)};
    }
    ranges_.insert(ranges_.erase(first, last), range);
}

void RangeSet::subtract_range(Range range) {
    auto first = ranges_.begin() + (first_reaching(range.low) - ranges_.cbegin());
    if (first == ranges_.end()) {
        return;
    }
    if (first->low < range.low) {
        const std::int64_t high = first->high;
        first->high = range.low - 1;
        ++first;
        if (high > range.high) {
            ranges_.insert(first, Range{range.high + 1, high});
            return;
        }
    }
    auto last = first;
    while (last != ranges_.end() && last->high <= range.high) {
        ++last;
    }
    if (last != ranges_.end() && last->low <= range.high) {
        last->low = range.high + 1;
    }
    ranges_.erase(first, last);
}

} // namespace cptrace
