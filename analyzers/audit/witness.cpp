#include <cptrace/analyzers/audit/witness.hpp>

#include <algorithm>
#include <numeric>

namespace cptrace::audit {
namespace {

/// It bounds the stack, whatever the work allowed.
constexpr unsigned deepest_halving = 2000;

struct Bisection {
    const Definition& definition;
    Box& box;
    bool of_solution;
    std::uint64_t tests_left;
    std::size_t first;
    std::vector<std::int64_t> tuple;

    Truth search(unsigned depth) {
        const Truth wanted = of_solution ? definition.test(box) : !definition.test(box);
        if (wanted == Truth::yes) {
            for (const Box::Side& side : box.sides) {
                tuple.push_back(side.range.low);
            }
        }
        Box::Side* const side = wanted == Truth::maybe ? side_to_halve() : nullptr;
        if (side == nullptr || tests_left < 2 || depth == deepest_halving) {
            return wanted;
        }
        tests_left -= 2;
        const Range whole = side->range;
        const Range gap = gap_in_the_middle(*side);
        side->range = {whole.low, gap.low};
        Truth found = search(depth + 1);
        if (found != Truth::yes) {
            side->range = {gap.high, whole.high};
            found = found | search(depth + 1);
        }
        side->range = whole;
        return found;
    }

    /// The narrowest that is open, since it is most often a truth value or an index.
    [[nodiscard]] Box::Side* side_to_halve() const {
        Box::Side* best = nullptr;
        Wide narrowest = Hull::far;
        for (std::size_t i = 0; i < box.sides.size(); ++i) {
            const Wide width = Wide{box.sides[i].range.high} - box.sides[i].range.low;
            if (width > 0 && (i == first || width < narrowest)) {
                best = &box.sides[i];
                narrowest = i == first ? 0 : width;
            }
        }
        return best;
    }

    /// The last value of the lower half, and the first of the upper.
    static Range gap_in_the_middle(const Box::Side& side) {
        const std::int64_t middle = std::midpoint(side.range.low, side.range.high);
        if (side.values == nullptr) {
            return {middle, middle + 1};
        }
        const auto upper =
            std::ranges::upper_bound(side.values->ranges(), middle, {}, &Range::high);
        return upper->low <= middle ? Range{middle, middle + 1}
                                    : Range{std::prev(upper)->high, upper->low};
    }
};

} // namespace

Witness find_witness(const Definition& definition, Box& box, bool of_solution, std::uint64_t work,
                     std::size_t first) {
    Bisection bisection{definition, box, of_solution, work / definition.cost, first};
    const Truth exists = bisection.search(0);
    const std::uint64_t tests = 1 + work / definition.cost - bisection.tests_left;
    return {exists, std::move(bisection.tuple), tests * definition.cost};
}

} // namespace cptrace::audit
