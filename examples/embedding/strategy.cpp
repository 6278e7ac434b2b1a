// A strategy of propagation, written with coordination rules: it always runs the newest constraint
// that can still narrow a domain.
// Usage: strategy TRACE
#include <cptrace/solvers/reference/constraints/constraints.hpp>
#include <cptrace/solvers/reference/search/strategies.hpp>
#include <cptrace/tracer/carriers.hpp>

#include <iostream>

using namespace cptrace;
using namespace cptrace::coordination;
using namespace cptrace::reference;

Pattern<Subproblems> newest_first(Solver& solver) {
    const auto filter = [&solver](const Subproblems& problem) {
        Positions due;
        for (std::size_t i = 0; i < problem.size(); ++i) {
            if (solver.is_due(problem[i].constraint)) {
                due.push_back(i);
            }
        }
        return due;
    };
    const auto selector = [](const Subproblems& problem, Positions& order) {
        std::ranges::sort(order, std::greater(),
                          [&](std::size_t i) { return problem[i].constraint; });
    };
    return fixpoint(
        staged(solver, "bestApply", best_apply<Subproblem>(filter, selector, narrowing(solver))));
}

void narrow_a_chain(Emitter& emitter) {
    Solver solver({.recording = {&emitter}, .strategy = coordinated(newest_first)});
    const Var a = solver.variable("a", {{7, 8}});
    const Var b = solver.variable("b", {{1, 9}});
    const Var c = solver.variable("c", {{2, 7}});
    solver.post(precedes(a, 0, b), "a <= b");
    solver.post(precedes(b, 0, c), "b <= c");
    solver.propagate();
    const Store& store = solver.store();
    std::cout << "a = " << store.max(a) << ", b = " << store.min(b) << ", c = " << store.min(c)
              << "\n";
}

int main(int argc, char** argv) try {
    const auto sink = create_trace(argc > 1 ? argv[1] : "strategy.cptrace");
    Emitter emitter(*sink, make_strategy_header());
    narrow_a_chain(emitter);
    emitter.finish({});
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
