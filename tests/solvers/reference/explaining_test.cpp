#include "support/catch.hpp"
#include "support/flatzinc_run.hpp"
#include "support/random_constraint.hpp"
#include "support/stored_trace.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/reference/flatzinc/loader.hpp>
#include <cptrace/solvers/reference/search/search.hpp>
#include <cptrace/tracer/carriers.hpp>

namespace cptrace::test::explaining_test {

using namespace reference;

/// Whether the explanation, alone in a new solver, removes the values.
bool explains(const flatzinc::Instance& instance, const StoredEvent& reduce,
              const std::map<ConstraintId, Decision>& decisions) {
    Solver solver;
    (void)declare_model(instance, solver);
    for (const ConstraintId member : reduce.extra.value().constraints) {
        if (is_decision(member)) {
            const Decision& decision = decisions.at(member);
            solver.post(Branch{solver.recorder().variable(decision.variable), decision.relation,
                               decision.value}
                            .propagator());
        } else {
            solver.post(static_cast<Constraint>(number(member)));
        }
    }
    return solver.propagate() == Propagation::failed ||
           !solver.store().meets(solver.recorder().variable(reduce.variable), reduce.values);
}

TEST_CASE("each explanation, posted alone, removes its values") {
    constexpr std::size_t most_for_a_model = 150;
    std::size_t checked = 0;
    for (unsigned seed = 0; seed < seeds(1000); ++seed) {
        const std::string text = several_constraints(seed, Mix::any);
        CAPTURE(text, seed);
        FlatZincRun run(text);
        run.solve(Options{Family::explaining});
        std::map<ConstraintId, Decision> decisions;
        std::size_t reductions = 0;
        const auto source = run.trace();
        const StoredTrace trace(*source);
        for (const StoredEvent& event : trace.events) {
            if (event.port == Port::new_constraint && is_decision(ConstraintId{event.subject})) {
                decisions[ConstraintId{event.subject}] =
                    Event{event.port, event.detail, 0, event.variable, event.subject, event.value}
                        .decision();
            } else if (event.port == Port::reduce && reductions < most_for_a_model) {
                CAPTURE(++reductions);
                REQUIRE(explains(run.instance, event, decisions));
            }
        }
        checked += reductions;
    }
    CHECK(checked > 20 * seeds(1000));
}

/// Nothing if the solver fails.
std::optional<std::vector<RangeSet>> fixpoint(Solver& solver, const Translation& translation) {
    if (solver.propagate() == Propagation::failed) {
        return std::nullopt;
    }
    std::vector<RangeSet> domains;
    domains.reserve(translation.variables.size());
    for (const Var x : translation.variables) {
        domains.push_back(solver.store().domain(x));
    }
    return domains;
}

void require_same_after_each_change(const flatzinc::Instance& instance, Emitter& emitter,
                                    Random& random) {
    Solver solver({.profile = Family::explaining, .recording = {&emitter}});
    const Translation translation = declare_model(instance, solver);
    const std::size_t count = instance.model.constraints.size();
    std::set<Constraint> posted;
    for (std::size_t step = 0; step < count + 8; ++step) {
        const auto changed = static_cast<Constraint>(step < count ? step : random.below(count));
        if (posted.insert(changed).second) {
            solver.post(changed);
        } else {
            posted.erase(changed);
            solver.retract(changed);
        }
        if (step + 1 < count || random.one_in(4)) {
            continue;
        }
        Solver fresh;
        const Translation same = declare_model(instance, fresh);
        for (const Constraint constraint : posted) {
            fresh.post(constraint);
        }
        CAPTURE(step);
        REQUIRE(fixpoint(solver, translation) == fixpoint(fresh, same));
        if (random.one_in(3)) {
            search(solver, {.phases = {{translation.variables}}, .solution_limit = 3});
        }
    }
}

TEST_CASE(
    "a retraction gives the domains of never having posted, also after a failure or a search") {
    for (unsigned seed = 0; seed < seeds(1000); ++seed) {
        const std::string text = several_constraints(seed, Mix::any);
        CAPTURE(text, seed);
        const FlatZincRun run(text);
        Random random(seed);
        const auto sink = create_trace(run.folder.path("t.cptrace"));
        Emitter emitter(*sink, make_header(Family::explaining));
        emitter.add_sources(run.instance.description.catalog);
        require_same_after_each_change(run.instance, emitter, random);
        emitter.finish({});
        REQUIRE(run.broken_rule().empty());
    }
}

TEST_CASE("an explanation names only the chain that a bound rests on") {
    Solver solver({Family::explaining});
    const Var x = solver.variable("x", {{1, 9}});
    const Var y = solver.variable("y", {{1, 9}});
    const Var z = solver.variable("z", {{1, 9}});
    const Constraint first = solver.post(precedes(x, 1, y));
    const Constraint second = solver.post(precedes(y, 1, z));
    REQUIRE(solver.propagate() == Propagation::stable);
    CHECK(solver.explain(y, 1) == Explanation{first});
    CHECK(solver.explain(y, 9) == Explanation{second});
    CHECK(solver.explain(z, 2) == Explanation{first, second});
    CHECK(solver.explain(z, 5).empty());

    const Constraint third = solver.post(precedes(z, 0, y));
    REQUIRE(solver.propagate() == Propagation::failed);
    CHECK(std::ranges::includes(solver.conflict(), Explanation{second, third}));
    solver.retract(second);
    CHECK_THROWS_AS(solver.retract(second), Error);
    CHECK(solver.propagate() == Propagation::stable);
    CHECK(solver.store().domain(z) == RangeSet{{1, 9}});
}

} // namespace cptrace::test::explaining_test
