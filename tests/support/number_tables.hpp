// Tables of integers, for the tests and the benchmark of learned rules.
#pragma once

#include <cptrace/solvers/rules/tables/learning/number_table.hpp>

#include <functional>

namespace cptrace::test {

using Cells = std::vector<std::int64_t>;

/// The tuples of values from 0 to `most` that pass a test, one after the other.
[[nodiscard]] inline Cells tuples_where(std::size_t arity, std::int64_t most,
                                        const std::function<bool(const Cells&)>& passes) {
    Cells cells;
    for (Cells tuple(arity); tuple.front() <= most;) {
        if (passes(tuple)) {
            cells.insert(cells.end(), tuple.begin(), tuple.end());
        }
        for (std::size_t i = arity - 1; ++tuple[i] > most && i > 0; --i) {
            tuple[i] = 0;
        }
    }
    return cells;
}

// The two examples of Lallouet, Dao, Legtchenko and Ed-Dbali.

[[nodiscard]] inline Cells polygon_cells() {
    return tuples_where(2, 49, [](const Cells& v) {
        const std::int64_t x = v[0];
        const std::int64_t y = v[1];
        return x - y > 3 && x - y < 30 && 3 * x - y > 50 && 5 * y - x < 120 && x < 45 && y > 5;
    });
}

[[nodiscard]] inline Cells cone_cells() {
    return tuples_where(3, 9, [](const Cells& v) {
        return 4 * ((v[0] - 5) * (v[0] - 5) + (v[1] - 5) * (v[1] - 5)) == v[2] * v[2];
    });
}

} // namespace cptrace::test
