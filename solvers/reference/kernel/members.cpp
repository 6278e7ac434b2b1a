#include <cptrace/solvers/reference/kernel/members.hpp>

namespace cptrace::reference {
namespace {

constexpr std::uint64_t most_bits = 8192;

constexpr std::uint64_t bits_from(std::uint64_t bit) {
    return UINT64_MAX << (bit % 64);
}

constexpr std::uint64_t bits_up_to(std::uint64_t bit) {
    return UINT64_MAX >> (63 - bit % 64);
}

} // namespace

Members::Members(Range range) : origin_(range.low) {
    if (const std::uint64_t size = count_values({&range, 1}); size <= most_bits) {
        words_.resize((size + 63) / 64, UINT64_MAX);
    } else {
        ranges_ = {range};
    }
}

template <class Visit>
void Members::for_each_word(Range range, const Visit& visit) const {
    const std::uint64_t last = position(range.high);
    std::uint64_t bits = bits_from(position(range.low));
    for (std::uint64_t word = position(range.low) / 64; word < last / 64; ++word) {
        visit(word, bits);
        bits = UINT64_MAX;
    }
    visit(last / 64, bits & bits_up_to(last));
}

Ranges Members::reaching(Value value) const {
    const Ranges all = ranges_.ranges();
    return {std::ranges::lower_bound(all, value, {}, &Range::high), all.end()};
}

Value Members::at_least(Value value) const {
    if (words_.empty()) {
        return std::max(value, reaching(value).front().low);
    }
    std::uint64_t word = position(value) / 64;
    std::uint64_t bits = words_[word] & bits_from(position(value));
    while (bits == 0) {
        bits = words_[++word];
    }
    return origin_ + static_cast<Value>(64 * word + std::countr_zero(bits));
}

Value Members::at_most(Value value) const {
    if (words_.empty()) {
        const auto above = std::ranges::upper_bound(ranges_.ranges(), value, {}, &Range::low);
        return std::min(value, std::prev(above)->high);
    }
    std::uint64_t word = position(value) / 64;
    std::uint64_t bits = words_[word] & bits_up_to(position(value));
    while (bits == 0) {
        bits = words_[--word];
    }
    return origin_ + static_cast<Value>(64 * word + 63 - std::countl_zero(bits));
}

Value Members::end_of_run(Range within) const {
    if (words_.empty()) {
        return std::min(within.high, reaching(within.low).front().high);
    }
    std::uint64_t word = position(within.low) / 64;
    std::uint64_t gaps = ~words_[word] & bits_from(position(within.low));
    while (gaps == 0 && word < position(within.high) / 64) {
        gaps = ~words_[++word];
    }
    const std::uint64_t last = 64 * word + std::countr_zero(gaps) - 1;
    return origin_ + static_cast<Value>(std::min(last, position(within.high)));
}

std::uint64_t Members::count(Range within) const {
    if (words_.empty()) {
        RangeList members;
        list(within, members);
        return count_values(members.ranges());
    }
    std::uint64_t count = 0;
    for_each_word(within, [&](std::uint64_t word, std::uint64_t bits) {
        count += std::popcount(words_[word] & bits);
    });
    return count;
}

void Members::list(Range within, RangeList& members) const {
    if (words_.empty()) {
        for (const Range& range : reaching(within.low)) {
            if (range.low > within.high) {
                break;
            }
            members.add({std::max(range.low, within.low), std::min(range.high, within.high)});
        }
        return;
    }
    for_each_word(within, [&](std::uint64_t word, std::uint64_t bits) {
        for (bits &= words_[word]; bits != 0;) {
            const int first = std::countr_zero(bits);
            const int last = first + std::countr_one(bits >> first) - 1;
            const Value base = origin_ + static_cast<Value>(64 * word);
            members.add({base + first, base + last});
            bits &= ~bits_up_to(last);
        }
    });
}

void Members::set(Range range, bool present) {
    if (words_.empty()) {
        return present ? ranges_.add({&range, 1}) : ranges_.subtract({&range, 1});
    }
    for_each_word(range, [&](std::uint64_t word, std::uint64_t bits) {
        words_[word] = present ? words_[word] | bits : words_[word] & ~bits;
    });
}

} // namespace cptrace::reference
