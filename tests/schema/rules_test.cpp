#include "support/catch.hpp"
#include "support/script.hpp"

#include <cptrace/schema/rule_checker.hpp>

#include <set>

namespace cptrace::test::rules_test {

using enum SolverProfile;

/// A trace whose event marked with `!` is the first to break a rule, and breaks only this one.
struct Breach {
    std::string rule;
    SolverProfile profile;
    std::string script;
    PortSet unlisted;
};

const std::vector<Breach>& breaches() {
    static const std::vector<Breach> all{
        {"port-listed", generic, "choice-point n0; !skipped n1", {Port::skipped}},
        {"variable-new", generic, "!new-variable y"},
        {"variable-declared", generic, "!restore w 1"},
        {"constraint-new", generic, "!new-constraint a"},
        {"constraint-new", generic, "new-constraint d0 x; !new-constraint d0 y"},
        {"scope-declared", generic, "!new-constraint c"},
        {"scope-declared", generic, "!new-constraint d0 w"},
        {"post-declared", generic, "!post c"},
        {"post-outside-store", generic, "post a; suspend a; !post a"},
        {"node-new", generic, "choice-point n0; !choice-point n0"},
        {"node-new", generic, "choice-point n0; failure n1; back-to n0; !solution n1"},
        {"node-new", generic, "choice-point n0; !failure n0"},
        {"node-under-leaf", generic, "choice-point n0; failure n1; !failure n2"},
        {"back-to-choice-point", generic, "choice-point n0; failure n1; !back-to n1"},
        {"back-to-choice-point", generic, "choice-point n0; !back-to n5"},
        {"back-to-ancestor", gecode, "choice-point n0; choice-point n1; back-to n0; !back-to n1"},
        {"remove-in-store", generic, "!remove a"},
        {"remove-in-store", generic, "choice-point n0; post a; back-to n0; !remove a"},
        {"restore-within-initial", generic, "!restore x 4"},
        {"restore-disjoint", generic, "post a; reduce a x 1; !restore x 1..2"},
        {"reduce-active", generic, "post a; suspend a; !reduce a x 1"},
        {"reduce-in-scope", generic, "post a; !reduce a z 1"},
        {"reduce-within-domain", generic, "post a; reduce a x 1; !reduce a x 1..2"},
        {"suspend-active", generic, "post a; entail a; !suspend a"},
        {"entail-active", generic, "post a; suspend a; !entail a"},
        {"reject-active", generic, "!reject a"},
        {"awake-sleeping", generic, "post a; entail a; !awake a"},
        {"awake-pending", generic, "post a; reduce a x 1 min; suspend a; !awake a x max"},
        {"awake-pending", generic,
         "post a; suspend a; choice-point n0; post b; reduce b y 1 min; back-to n0; !awake a y "
         "min"},
        {"schedule-sleeping", generic, "post a; !schedule a"},
        {"schedule-pending", generic, "!schedule x min"},
        {"port-absent", indexical, "post a; suspend a; !remove a"},
        {"port-absent", event, "post a; !entail a"},
        {"port-absent", explaining, "choice-point n0; !back-to n0"},
        {"port-absent", gecode, "post a; suspend a; !schedule a"},
        {"one-active", indexical, "post a; !post b"},
        {"one-active", gecode, "post a; suspend a; post b; !awake a"},
        {"quiet-after-reject", gecode, "post a; suspend a; post b; reject b; !awake a"},
        {"quiet-after-reject", indexical, "post a; reduce a x 1 min; reject a; !schedule x min"},
        {"solution-not-rejected", indexical, "post a; reject a; !solution n0"},
        {"schedule-idle", event, "post a; reduce a x 1 min; !schedule x min"},
        {"schedule-one-event", indexical,
         "post a; reduce a x 1 min dom; suspend a; !schedule x min dom"},
        {"schedule-one-event", event,
         "post a; reduce a x 1 min; suspend a; schedule x min; !schedule x min"},
        {"awake-head", indexical,
         "post a; reduce a x 1 min dom; suspend a; schedule x min; !awake a x dom"},
        {"reduce-not-empty", event, "post a; !reduce a x dom"},
        {"reduce-one-event", event, "post a; !reduce a x 1 min dom"},
        {"reduce-leaves-value", indexical, "post a; !reduce a x 1..3 dom"},
        {"reduce-raises-all", gecode, "post a; !reduce a x 3 max dom"},
        {"reject-after-wipeout", event, "post a; reduce a x 1..2 val; !reject a"},
        {"entail-after-post", indexical,
         "post a; reduce a x 1 min; suspend a; schedule x min; awake a x min; !entail a"},
        {"failure-rejected", event, "!failure n0"},
        {"failure-rejected", explaining, "!failure n0"},
        {"propagate-each-post", indexical,
         "post a; reduce a x 1 min; suspend a; post b; suspend b; !schedule x min"},
        {"propagate-after-posts", explaining, "post a; reduce a x 1 min ^a; suspend a; !post b"},
        {"explanation-given", explaining, "post a; !reduce a x 1 min"},
        {"explanation-in-store", explaining, "post a; !reduce a x 1 min ^a ^b"},
        {"explanation-derived", explaining, "post b; suspend b; post a; !reduce a x 1 min ^a ^b"},
        {"restore-explained", explaining, "post a; reduce a x 1 min ^a; suspend a; !restore x 1"},
        {"restore-complete", explaining,
         "post b; suspend b; post a; reduce a x 1 min ^a; suspend a; remove a; !awake b"},
        {"node-at-fixpoint", gecode, "post a; !choice-point n0"},
    };
    return all;
}

std::vector<Violation> violations(const StoredTrace& trace, SolverProfile profile) {
    std::vector<Violation> found;
    RuleChecker checker(trace.header, trace.catalog, profile,
                        [&](Violation violation) { found.push_back(std::move(violation)); });
    checker.consume(BatchOf(trace.events).batch);
    return found;
}

TEST_CASE("each broken rule is caught at the event that breaks it") {
    for (const Breach& breach : breaches()) {
        CAPTURE(breach.rule, breach.script);
        StoredTrace trace;
        const EventNumber marked = fill_from_script(trace, breach.script);
        trace.header.ports = trace.header.ports - breach.unlisted;
        const std::vector<Violation> found = violations(trace, breach.profile);
        REQUIRE(found.size() == 1);
        CHECK(name(found[0].rule) == breach.rule);
        CHECK(found[0].event == marked);
    }
}

TEST_CASE("every rule has a trace that breaks it") {
    std::set<std::string_view> tested;
    for (const Breach& breach : breaches()) {
        tested.insert(breach.rule);
    }
    for (const RuleDescription& rule : all_rules()) {
        CAPTURE(rule.name);
        CHECK(tested.contains(rule.name));
    }
}

TEST_CASE("a trace that keeps its profile's rules has no violations") {
    const auto [profile, script] = GENERATE(table<SolverProfile, std::string>({
        {generic, "post a; post b; choice-point n0; reduce a x 1; choice-point n1; failure n2; "
                  "back-to n0; reduce a x 1..2; failure n3; back-to n1; reduce a x 2; solution n4"},
        {indexical, "post a; suspend a; post b; reduce b y 3 max minmax dom; entail b; "
                    "schedule y max; awake a y max; reject a; failure n0"},
        {event, "post a; suspend a; choice-point n0; new-constraint d0 x; post d0; "
                "reduce d0 x 2..3 val; suspend d0; schedule x val; awake a x val; "
                "reduce a y 1..3 dom; reject a; failure n1; back-to n0; solution n2"},
        {explaining,
         "post a; suspend a; post b; suspend b; choice-point n0; new-constraint d0 x; "
         "post d0; reduce d0 x 2..3 val ^d0; suspend d0; schedule x val; awake a x val; "
         "reduce a y 1..3 dom ^a ^d0; reject a; failure n1; remove d0; remove a; "
         "restore x 2..3; restore y 1..3; post a; suspend a; awake b; suspend b; "
         "solution n2"},
    }));
    StoredTrace trace;
    fill_from_script(trace, script);
    for (const Violation& violation : violations(trace, profile)) {
        FAIL_CHECK(name(profile) << ", event " << violation.event << ": " << violation.message);
    }
    CHECK_FALSE(violations(trace, gecode).empty());
}

} // namespace cptrace::test::rules_test
