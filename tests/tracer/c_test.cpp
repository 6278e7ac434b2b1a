#include "support/catch.hpp"
#include "support/stored_trace.hpp"
#include "support/workspace.hpp"

#include <cptrace.h>
#include <cptrace/tracer/carriers.hpp>

namespace cptrace::test::c_test {

TEST_CASE("the C API emits every port with its attributes") {
    const Workspace folder;
    cptrace_emitter* trace =
        cptrace_open(folder.path("t.cptrace").c_str(), "solver", nullptr,
                     CPTRACE_TREE_PORTS | CPTRACE_PROPAGATION_PORTS, CPTRACE_MAXIMIZE);
    REQUIRE(trace != nullptr);
    const std::array<cptrace_range, 2> unordered{{{5, 9}, {1, 4}}};
    const std::int64_t objective = -7;
    cptrace_source(trace, "m.txt", "x > 2");
    const cptrace_variable x = cptrace_new_variable(trace, "x", CPTRACE_SET, unordered.data(), 2);
    const cptrace_constraint c = cptrace_new_constraint(trace, "gt", "x > 2", &x, 1, "m.txt", 1);
    cptrace_post(trace, c);
    cptrace_reduce(trace, c, x, 1, 2, CPTRACE_DOM | CPTRACE_REQUIRED);
    cptrace_suspend(trace, c);
    const cptrace_node root = cptrace_choice_point(trace, 3, "root");
    const cptrace_constraint d = cptrace_new_decision(trace, x, CPTRACE_LE, 5, CPTRACE_BOUND);
    cptrace_reduce_ranges(trace, d, x, unordered.data(), 2, CPTRACE_MAX, &c, 1);
    cptrace_entail(trace, d);
    cptrace_schedule(trace, CPTRACE_NO_CONSTRAINT, x, CPTRACE_MAX);
    cptrace_awake(trace, c, x, CPTRACE_MAX);
    cptrace_reject(trace, c);
    cptrace_failure(trace, nullptr);
    cptrace_nogood(trace, "no", &d, 1);
    cptrace_remove(trace, d);
    cptrace_restore(trace, x, unordered.data(), 1, 0);
    cptrace_back_to(trace, root);
    cptrace_skipped(trace, nullptr);
    cptrace_float_solution(trace, 0.5, nullptr);
    cptrace_restart(trace, root);
    cptrace_annotation(trace, "probe", CPTRACE_BEGIN, 4);
    cptrace_solution(trace, &objective, nullptr);
    REQUIRE(cptrace_close(trace, CPTRACE_OPTIMAL) == 0);

    const VariableId v{0};
    const std::uint64_t d0 = number(decision_id(0));
    const StoredTrace read(*open_trace(folder.path("t.cptrace")));
    CHECK((read.events ==
           std::vector<StoredEvent>{
               {.port = Port::new_variable, .variable = v},
               {Port::new_constraint, 0},
               {Port::post, 0},
               {Port::reduce, 0, v, 48, 0, {{1, 2}}},
               {Port::suspend, 0},
               {.port = Port::choice_point, .subject = 0, .value = 3, .extra = Extra{"root"}},
               {Port::new_constraint, d0, v, 0x23, 5},
               {Port::reduce, d0, v, 2, 0, {{1, 9}}, Extra{"", {ConstraintId{0}}}},
               {Port::entail, d0},
               {Port::schedule, UINT64_MAX, v, 2},
               {Port::awake, 0, v, 2},
               {Port::reject, 0},
               {Port::failure, 1},
               {.port = Port::nogood, .extra = Extra{"no", {decision_id(0)}}},
               {Port::remove, d0},
               {Port::restore, UINT64_MAX, v, 0, 0, {{5, 9}}},
               {Port::back_to, 0},
               {Port::skipped, 2},
               {.port = Port::solution, .subject = 3, .detail = 2, .value = cptrace_float(0.5)},
               {Port::restart, 0},
               {.port = Port::annotation, .detail = 1, .value = 4, .extra = Extra{"probe"}},
               {.port = Port::solution, .subject = 4, .detail = 1, .value = -7}}));
    CHECK(read.header.goal == Goal::maximize);
    CHECK(read.catalog.place(read.catalog.constraints.at(0).path) == "m.txt:1");
    CHECK(read.catalog.files.at(0).text == "x > 2");
    CHECK(read.summary.value().status == Status::optimal);
    CHECK(read.summary.value().objective == Objective(objective));
}

TEST_CASE("with tracing off, the C API evaluates no arguments") {
    cptrace_emitter* trace = cptrace_open(nullptr, "solver", "model", 0, 0);
    int evaluated = 0;
    cptrace_reduce(trace, 0, 0, ++evaluated, 1, 0);
    cptrace_choice_point(trace, ++evaluated, nullptr);
    (cptrace_post)(trace, 0);
    CHECK(evaluated == 0);
    CHECK(cptrace_close(trace, CPTRACE_UNKNOWN) == 0);
    CHECK(cptrace_error() == nullptr);
}

TEST_CASE("the C API reports a failure at open or at close, and keeps an earlier file") {
    Workspace folder;
    CHECK(cptrace_open(folder.path("gone/t.cptrace").c_str(), "", "", 0, 0) == nullptr);
    CHECK_THAT(cptrace_error(), Contains("gone/t.cptrace") && Contains("No such file"));

    cptrace_emitter* trace =
        cptrace_open(folder.path(folder.write("t.cptrace", "earlier")).c_str(), "", "", 0, 0);
    cptrace_new_decision(trace, 0, 99, 0, CPTRACE_BRANCH);
    cptrace_failure(trace, nullptr);
    CHECK(cptrace_close(trace, CPTRACE_UNKNOWN) == -1);
    CHECK_THAT(cptrace_error(), Contains("99 is not a relation"));
    CHECK(folder.read("t.cptrace") == "earlier");
}

} // namespace cptrace::test::c_test
