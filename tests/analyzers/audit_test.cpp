#include "support/catch.hpp"
#include "support/flatzinc_run.hpp"
#include "support/random_model.hpp"
#include "support/stored_trace.hpp"

#include <cptrace/solvers/reference/constraints/constraints.hpp>
#include <cptrace/solvers/reference/search/search.hpp>
#include <cptrace/tracer/carriers.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::test::audit_test {

using namespace reference;
using Result = reference::Outcome;
using Body = Result (*)(Store&, Var, Var);

class Planted final : public Propagator {
public:
    Planted(Var x, Var y, Body body) : x_(x), y_(y), body_(body) {}

    void attach(const Store& /*store*/, Watches& watches) override {
        watch_each(watches, std::array{x_, y_}, on::domain);
    }
    Result propagate(Store& store) override { return body_(store, x_, y_); }

private:
    Var x_;
    Var y_;
    Body body_;
};

/// Records all the solutions of a propagator that calls itself `int_le`, for x and y in 1..4.
void record_planted(const Workspace& folder, Family profile, Body body) {
    const auto sink = create_trace(folder.path("t.cptrace"));
    Emitter emitter(*sink, make_header(profile));
    emitter.finish([&] {
        Solver solver({.profile = profile, .recording = {&emitter}});
        const Var x = solver.variable("x", {{1, 4}});
        const Var y = solver.variable("y", {{1, 4}});
        solver.post(solver.declare(std::make_unique<Planted>(x, y, body), {"int_le", "x <= y"}));
        return search(solver, {{{{x, y}}}}).summary();
    }());
}

Result right(Store& store, Var x, Var y) {
    return precedes(x, 0, y)->propagate(store);
}
Result too_strict(Store& store, Var x, Var y) {
    return unless_failed(store.set_max(x, std::max(store.min(x), store.max(y) - 1)) &&
                             store.set_min(y, store.min(x)),
                         Result::progress);
}
Result too_lax(Store& store, Var x, Var y) {
    return unless_failed(store.set_min(y, store.min(x) - 1), Result::fixpoint);
}
Result too_sure(Store& store, Var x, Var y) {
    return store.max(x) <= store.max(y) ? Result::entailed : right(store, x, y);
}
Result too_quick(Store& store, Var x, Var y) {
    return store.min(x) >= store.max(y) ? Result::failed : right(store, x, y);
}
Result only_checks(Store& store, Var x, Var y) {
    return unless_failed(store.min(x) <= store.max(y), Result::fixpoint);
}

TEST_CASE("audit catches a planted bug of each kind, with a tuple that proves it") {
    const auto [kind, profile, body] = GENERATE(
        table<std::string, Family, Body>({{"supported-value-removed", Family::event, too_strict},
                                          {"non-solution-accepted", Family::explaining, too_lax},
                                          {"false-entailment", Family::indexical, too_sure},
                                          {"false-rejection", Family::indexical, too_quick},
                                          {"false-rejection", Family::event, too_quick}}));
    CAPTURE(kind);
    const Workspace folder;
    record_planted(folder, profile, body);
    folder.text({"check", "t.cptrace"});
    const test::Outcome outcome = folder.cptrace({"audit", "t.cptrace", "--json"});
    CHECK(outcome.exit_code == 1);
    const Json violation = Json::parse(outcome.output)["violations"].at(0);
    CHECK(violation["kind"] == kind);
    const bool shows_solution = kind == "supported-value-removed" || kind == "false-rejection";
    CHECK((violation["variables"][0]["value"] <= violation["variables"][1]["value"]) ==
          shows_solution);

    const StoredTrace trace(*open_trace(folder.path("t.cptrace")));
    CHECK(trace.events.at(violation["event"]).subject == 0);
    CHECK_THAT(folder.cptrace({"audit", "t.cptrace"}).output,
               Contains("event " + violation["event"].dump() + ": " + kind));
}

TEST_CASE("audit shows a fault where its domains are smallest") {
    const Workspace folder;
    record_planted(folder, Family::event, [](Store& store, Var x, Var y) {
        return unless_failed((store.fixed(y) || store.remove(y, store.max(x))) &&
                                 store.min(x) <= store.max(y),
                             Result::fixpoint);
    });
    const Json violation =
        Json::parse(folder.cptrace({"audit", "t.cptrace", "--json"}).output)["violations"].at(0);
    CHECK(violation["count"] > 1);
    CHECK(violation["event"] > violation["first_event"]);
    CHECK(violation["variables"][0]["domain"][0][0] == violation["variables"][0]["domain"][0][1]);
}

TEST_CASE("missed pruning is reported, and is no violation") {
    const Workspace folder;
    record_planted(folder, Family::event, right);
    CHECK(folder.json({"audit", "t.cptrace"})["missed_pruning"].empty());
    record_planted(folder, Family::event, only_checks);
    CHECK(folder.json({"audit", "t.cptrace"})["missed_pruning"].at(0)["variable"] == "y");
    CHECK(folder.json({"audit", "t.cptrace", "--consistency", "none"})["pruning_checks"] == 0);

    // The bounds of x + 2y = 7 have support, and the values 2 and 4 of x have none.
    FlatZincRun run("var 1..5: x :: output_var;\nvar 1..3: y :: output_var;\n"
                    "constraint int_lin_eq([1,2],[x,y],7);\nsolve satisfy;\n");
    run.solve(std::nullopt);
    CHECK(run.audit({Consistency::bounds}).missed.empty());
    CHECK(run.audit({Consistency::domain}).missed.at(0).value == 2);
}

TEST_CASE("audit counts the steps that it skips") {
    FlatZincRun run("var 1..9: x :: output_var;\nvar 1..9: y :: output_var;\nvar set of 1..3: s;\n"
                    "constraint int_times(x,y,12);\nconstraint set_card(s,x);\nsolve satisfy;\n");
    run.solve(std::nullopt);
    CHECK(run.audit().unknown.at("set_card") > 0);
    CHECK(run.audit().too_large == 0);
    CHECK(run.audit({.effort = 0}).too_large > 0);
}

TEST_CASE("audit catches Gecode if the stored model says something else") {
    FlatZincRun run("var 1..9: x :: output_var;\nvar 1..9: y :: output_var;\n"
                    "constraint int_lin_le([2,3],[x,y],17);\nsolve satisfy;\n");
    run.solve(std::nullopt);
    StoredTrace trace(*run.trace());
    const std::size_t constant = trace.header.flatzinc.find("17");
    for (const auto& [other, kind] : {std::pair("18", AuditKind::supported_value_removed),
                                      std::pair("16", AuditKind::false_entailment)}) {
        trace.header.flatzinc.replace(constant, 2, other);
        trace.save(run.folder.path("t.cptrace"));
        CHECK(std::ranges::count(run.audit().violations, kind, &AuditFinding::kind) == 1);
    }
}

TEST_CASE("audit raises no alarm on Gecode's traces of random models") {
    std::uint64_t checked = 0;
    for (unsigned seed = 0; seed < seeds(200); ++seed) {
        const std::string text = random_flatzinc(seed);
        CAPTURE(text);
        FlatZincRun run(text);
        run.solve(std::nullopt, Level::full, 300);
        const AuditResult result = run.audit();
        REQUIRE(result.violations.empty());
        checked += result.checked;
    }
    CHECK(checked > 50 * seeds(200));
}

} // namespace cptrace::test::audit_test
