// Solutions as boxes: a range of values on each axis.
#pragma once

#include <cptrace/schema/range_set.hpp>

#include <algorithm>

namespace cptrace {

/// A float's range is coded by encode_real, so that an open end is the next double.
using Box = std::span<const Range>;

/// Whether they overlap or abut, with no value between them.
[[nodiscard]] inline bool touch(Range a, Range b) {
    return (a.low <= b.high || a.low - 1 == b.high) && (b.low <= a.high || b.low - 1 == a.high);
}

/// On every axis.
[[nodiscard]] inline bool touch(Box a, Box b) {
    for (std::size_t axis = 0; axis < a.size(); ++axis) {
        if (!touch(a[axis], b[axis])) {
            return false;
        }
    }
    return true;
}

/// Makes a box the hull of itself and another.
inline void widen(std::span<Range> hull, Box box) {
    for (std::size_t axis = 0; axis < hull.size(); ++axis) {
        hull[axis] = {std::min(hull[axis].low, box[axis].low),
                      std::max(hull[axis].high, box[axis].high)};
    }
}

class Boxes {
public:
    Boxes() = default;
    explicit Boxes(std::size_t axes) : axes_(axes) {}

    [[nodiscard]] std::size_t axes() const { return axes_; }
    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] Box operator[](std::size_t at) const {
        return Box(ranges_).subspan(at * axes_, axes_);
    }
    [[nodiscard]] std::span<Range> edit(std::size_t at) {
        return std::span(ranges_).subspan(at * axes_, axes_);
    }

    /// The box must not be one of its own.
    void add(Box box) {
        ranges_.insert(ranges_.end(), box.begin(), box.end());
        ++size_;
    }

    /// With only some of the axes.
    [[nodiscard]] Boxes projected(std::span<const std::size_t> axes) const {
        Boxes result(axes.size());
        result.size_ = size_;
        result.ranges_.reserve(size_ * axes.size());
        for (std::size_t at = 0; at < size_; ++at) {
            for (const std::size_t axis : axes) {
                result.ranges_.push_back(ranges_[at * axes_ + axis]);
            }
        }
        return result;
    }

private:
    std::size_t axes_ = 0;
    std::size_t size_ = 0;
    std::vector<Range> ranges_;
};

} // namespace cptrace
