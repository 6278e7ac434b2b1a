#include "support/catch.hpp"
#include "support/flatzinc_run.hpp"
#include "support/random_constraint.hpp"
#include "support/stored_trace.hpp"

#include <cptrace/solvers/reference/constraints/constraints.hpp>
#include <cptrace/solvers/reference/search/strategies.hpp>

#include <nlohmann/json.hpp>

#include <numeric>

namespace cptrace::test::coordination_test {

using namespace reference;
using namespace coordination;
using coordination::Network;
using coordination::Port;
using coordination::Report;
using Numbers = std::vector<int>;

Numbers all_at(Network& network, Port<int> port) {
    CHECK(network.run(port).ending == Report::Ending::finished);
    Numbers messages;
    while (const std::optional<int> message = network.receive(port)) {
        messages.push_back(*message);
    }
    return messages;
}

TEST_CASE("each component of a network does what Castro, Monfroy and Ringeissen describe") {
    Network network;
    const auto a = network.port<int>("a");
    const auto b = network.port<int>("b");
    const auto out = network.port<int>("out");
    for (const int message : {1, 2, 3}) {
        network.send(a, message);
    }
    const auto add = [](int amount) {
        return applying<int>("add", [amount](int x) { return x + amount; });
    };
    SECTION("init fires once, and y_junction merges") {
        init(network, b, 9);
        y_junction(network, a, b, out);
        CHECK(std::ranges::is_permutation(all_at(network, out), Numbers{1, 2, 3, 9}));
    }
    SECTION("dup copies, and sync takes one message from each port") {
        const auto c = network.port<int>("c");
        dup(network, a, b, c);
        sync(network, b, c, out, std::multiplies());
        CHECK(all_at(network, out) == Numbers{1, 4, 9});
    }
    SECTION("a switch is two sieves") {
        switch_on(network, a, applying<int, bool>("odd", [](int x) { return x % 2 == 1; }), out, b);
        CHECK(all_at(network, out) == Numbers{1, 3});
        CHECK(all_at(network, b) == Numbers{2});
    }
    SECTION("first passes one of each pair") {
        first(network, a, b, out);
        CHECK(all_at(network, out) == Numbers{1});
        network.send(b, 10);
        CHECK(all_at(network, out) == Numbers{2});
    }
    SECTION("a sequence, and a choice that does not care") {
        sequence<int>({add(10), dont_care(add(100), add(200))})(network, a, out);
        const Numbers results = all_at(network, out);
        REQUIRE(results.size() == 3);
        CHECK((results[2] == 113 || results[2] == 213));
    }
    SECTION("a rule cannot have a port twice") {
        CHECK_THROWS_WITH(sync(network, a, a, out, std::plus()),
                          Contains("has the port a#0 twice"));
    }
}

TEST_CASE("a network that deadlocks or never ends is reported, with its waiting rules") {
    Network network;
    const auto in = network.port<int>("in");
    const auto never = network.port<int>("never");
    const auto out = network.port<int>("out");
    network.send(in, 1);
    SECTION("a deadlock") {
        sync(network, in, never, out, std::plus(), "add");
        const Report report = network.run(out);
        CHECK(report.ending == Report::Ending::deadlocked);
        CHECK(report.text() ==
              "The network is deadlocked after 0 firings.\n  add waits for never#1");
        network.send(never, 2);
        CHECK(all_at(network, out) == Numbers{3});
    }
    SECTION("a fixpoint that is never reached") {
        fixpoint(applying<int>("count", [](int x) { return x + 1; }))(network, in, out);
        const Report report = network.run(out, 1000);
        CHECK(report.ending == Report::Ending::unfinished);
        CHECK(std::ranges::count(report.busy, "count") == 1);
        CHECK_THAT(report.text(), Contains("has not ended after 1000 firings") &&
                                      Contains("sieve: pass waits for"));
    }
    SECTION("as a solver's strategy") {
        const Wiring stuck = [](Solver& /*solver*/) {
            return [](Network& own, Port<Subproblems> from, Port<Subproblems> to) {
                sieve(own, from, own.port<bool>("answer"), to);
            };
        };
        Solver solver({.strategy = coordinated(stuck)});
        solver.post(not_equal(solver.variable("x", {{1, 2}}), solver.constant(1)));
        CHECK_THROWS_WITH(solver.propagate(),
                          Contains("deadlocked") && Contains("waits for answer"));
    }
}

TEST_CASE("one bestApply stops at the first constraint that narrows, and puts it first") {
    Solver solver({.strategy = make_strategy("front")});
    const Var a = solver.variable("a", {{1, 10}});
    const Var b = solver.variable("b", {{3, 6}});
    const Subproblem unchanged{
        solver.post(precedes(solver.variable("c", {{1, 1}}), 0, solver.variable("d", {{3, 6}})))};
    const Subproblem narrowed{solver.post(precedes(a, 0, b))};
    Network network;
    const auto in = network.port<Subproblems>("in");
    const auto out = network.port<Subproblems>("out");
    best_apply<Subproblem>(
        [](const Subproblems& /*all*/) {
            return Positions{0, 1};
        },
        [](const Subproblems& /*all*/, Positions& /*order*/) {},
        narrowing(solver))(network, in, out);
    network.send(in, {unchanged, narrowed});
    CHECK(network.run(out).ending == Report::Ending::finished);
    CHECK((network.receive(out) == Subproblems{{narrowed.constraint, 1}, unchanged}));
    CHECK(solver.store().bounds(a) == Range{1, 6});
    CHECK(solver.propagations() == 2);
}

TEST_CASE("the fixpoint of bestApply has its published counts in the trace, and diff compares "
          "strategies") {
    Workspace folder;
    folder.write(
        "m.fzn",
        "var 7..8: a :: output_var;\nvar 1..9: b :: output_var;\nvar 2..7: c :: output_var;\n"
        "constraint int_le(a, b);\nconstraint int_le(b, c);\nsolve satisfy;\n");
    const auto counts = [&](const std::string& strategy) {
        const std::string trace = strategy + ".cptrace";
        CHECK_THAT(folder.text({"record", "m.fzn", "--solver", "reference", "--strategy", strategy,
                                "-o", trace}),
                   StartsWith("a = 7;\nb = 7;\nc = 7;\n"));
        folder.text({"check", trace});
        const Json ports = folder.json({"info", trace})["ports"];
        const std::string effective = folder.text(
            {"sql", trace, "--csv",
             "SELECT count(*) FROM events a JOIN events b ON b.event = a.event + 1 WHERE "
             "a.port = 'awake' AND b.port = 'reduce'"});
        return Numbers{ports["annotation"].get<int>() / 2, ports["awake"],
                       std::stoi(effective.substr(effective.find('\n')))};
    };
    CHECK(counts("front") == Numbers{4, 7, 3});
    CHECK(counts("fixed") == Numbers{4, 6, 3});
    CHECK_THAT(folder.text({"diff", "front.cptrace", "fixed.cptrace"}),
               Contains("The search trees are the same") && Contains("wake-ups"));
}

TEST_CASE("every strategy has the solutions of the queue, and a trace that keeps the rules") {
    for (unsigned seed = 0; seed < seeds(200); ++seed) {
        const std::string text = several_constraints(seed, Mix::any);
        const std::string strategy(strategy_names.at(seed % strategy_names.size()));
        CAPTURE(text, strategy);
        FlatZincRun run(text);
        const auto by_queue = run.solve(Options{});
        REQUIRE(run.solve(Options{.strategy = strategy}) == by_queue);
        REQUIRE(run.broken_rule().empty());
        REQUIRE(run.audit().violations.empty());
    }
}

} // namespace cptrace::test::coordination_test
