// Measures learned rules beside the table propagator. docs/performance.md gives the method.
#include "support/number_tables.hpp"
#include "support/random.hpp"

#include <cptrace/solvers/reference/constraints/learned_table.hpp>
#include <cptrace/solvers/reference/constraints/table.hpp>
#include <cptrace/solvers/reference/search/search.hpp>
#include <cptrace/solvers/rules/tables/learning/learner.hpp>

#include <fmt/format.h>

#include <chrono>

namespace cptrace::test {
namespace {

using namespace reference;

struct Cost {
    double seconds = 1e100;
    double nodes = 0;
};

double seconds_of(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Of listing every row, by halving the domains. The best of many runs.
Cost listing(const rules::NumberTable& rows,
             const std::function<PropagatorPtr(const Vars&)>& make) {
    Cost cost;
    for (double spent = 0; spent < 0.5;) {
        Solver solver;
        Vars variables;
        for (const Range range : rows.hull()) {
            variables.push_back(solver.variable("", {range}));
        }
        solver.post(make(variables));
        SearchCounts counts;
        const SearchPlan plan{{{variables, VariableOrder::anti_first_fail, ValueOrder::split}}};
        const double seconds = seconds_of([&] { counts = search(solver, plan).counts; });
        if (counts.solutions != rows.size()) {
            throw std::runtime_error("a propagator does not give the table's rows");
        }
        cost = {std::min(cost.seconds, seconds), static_cast<double>(counts.nodes)};
        spent += seconds;
    }
    return cost;
}

void measure(const char* name, std::size_t arity, const Cells& cells) {
    const rules::NumberTable rows(cells, arity);
    rules::LearnedRules learned;
    const double learning = seconds_of([&] { learned = learn_rules(rows, {}); });
    const auto tuples = std::make_shared<Tuples>(cells, arity);
    const auto fitted = std::make_shared<LearnedTable>(rows, rule_rows(learned.rules));
    const Cost exact = listing(rows, [&](const Vars& x) { return table(x, tuples); });
    const Cost cheap = listing(rows, [&](const Vars& x) { return learned_table(x, fitted); });
    fmt::print("{:<8} {:>6} {:>8.2f} {:>8} {:>9.2f} {:>9.2f} {:>10.2f} {:>6.2f} {:>6.2f}\n", name,
               rows.size(), learning,
               learned.pruning_share ? fmt::format("{:.0f}%", 100 * *learned.pruning_share)
                                     : "unknown",
               1e6 * exact.seconds / exact.nodes, 1e6 * cheap.seconds / cheap.nodes,
               cheap.seconds / cheap.nodes / (exact.seconds / exact.nodes),
               cheap.nodes / exact.nodes, cheap.seconds / exact.seconds);
}

void measure_all() {
    fmt::print("{:<8} {:>6} {:>8} {:>8} {:>9} {:>9} {:>10} {:>6} {:>6}\n", "table", "rows",
               "learn s", "pruning", "table µs", "rules µs", "for a node", "nodes", "time");
    measure("cone", 3, cone_cells());
    measure("polygon", 2, polygon_cells());
    measure("band", 2, tuples_where(2, 199, [](const Cells& v) {
                return std::abs(v[0] * v[1] - 6000) <= 3000;
            }));
    measure("sum", 3, tuples_where(3, 59, [](const Cells& v) {
                return std::abs(v[0] + v[1] - 2 * v[2]) <= 10;
            }));
    Random random(1);
    measure("random", 3,
            tuples_where(3, 29, [&](const Cells& /*tuple*/) { return random.one_in(10); }));
}

} // namespace
} // namespace cptrace::test

int main() try {
    cptrace::test::measure_all();
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
