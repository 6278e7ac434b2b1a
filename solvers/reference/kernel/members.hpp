// Which values between a variable's bounds are in its domain.
#pragma once

#include <cptrace/solvers/reference/kernel/values.hpp>

namespace cptrace::reference {

/// A subset of one range: a bit for each value if the range is short, and else a list of ranges.
/// Every argument must lie within that range.
class Members {
public:
    /// With all the values of `range`.
    explicit Members(Range range);

    [[nodiscard]] bool contains(Value value) const {
        if (words_.empty()) [[unlikely]] {
            return ranges_.contains(value);
        }
        const std::uint64_t bit = position(value);
        return ((words_[bit / 64] >> (bit % 64)) & 1U) != 0;
    }
    /// The least member from `value` up, and the greatest from it down. There must be one.
    [[nodiscard]] Value at_least(Value value) const;
    [[nodiscard]] Value at_most(Value value) const;
    /// The last of the consecutive members with which the range starts. It must start with one.
    [[nodiscard]] Value end_of_run(Range within) const;
    [[nodiscard]] std::uint64_t count(Range within) const;
    void list(Range within, RangeList& members) const;

    void insert(Range range) { set(range, true); }
    void erase(Range range) { set(range, false); }

private:
    [[nodiscard]] std::uint64_t position(Value value) const {
        return static_cast<std::uint64_t>(value - origin_);
    }
    /// Calls `visit` with the index of each word that the range meets, and its bits there.
    template <class Visit>
    void for_each_word(Range range, const Visit& visit) const;
    /// The ranges that end at `value` or above.
    [[nodiscard]] Ranges reaching(Value value) const;
    void set(Range range, bool present);

    Value origin_;
    std::vector<std::uint64_t> words_;
    RangeSet ranges_;
};

} // namespace cptrace::reference
