// The reference solver as a library: it finds a conflict, and takes one constraint back.
// Usage: retraction TRACE
#include <cptrace/solvers/reference/constraints/constraints.hpp>
#include <cptrace/solvers/reference/kernel/solver.hpp>
#include <cptrace/tracer/carriers.hpp>

#include <iostream>

using namespace cptrace;
using namespace cptrace::reference;

void plan_a_day(Emitter& emitter) {
    Solver solver({.profile = Family::explaining, .recording = {&emitter}});
    const Var talk = solver.variable("talk", {{9, 17}});
    const Var lunch = solver.variable("lunch", {{12, 13}});
    const Var walk = solver.variable("walk", {{9, 17}});
    solver.post(precedes(talk, 2, lunch), "talk + 2 <= lunch");
    const Constraint late = solver.post(precedes(lunch, 6, walk), "lunch + 6 <= walk");
    if (solver.propagate() == Propagation::failed) {
        std::cout << "The conflict has " << solver.conflict().size() << " constraint.\n";
        solver.retract(late);
        solver.propagate();
    }
    std::cout << "The talk starts by " << solver.store().max(talk) << ".\n";
}

int main(int argc, char** argv) try {
    const auto sink = create_trace(argc > 1 ? argv[1] : "retraction.cptrace");
    Emitter emitter(*sink, make_header(Family::explaining));
    plan_a_day(emitter);
    emitter.finish({});
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
