#include "support/catch.hpp"
#include "support/listening.hpp"

#include <nlohmann/json.hpp>

#include <set>

namespace cptrace::test::swipl_test {

/// What the goal prints. It must succeed, with no warning.
std::string prolog(const Workspace& folder, const std::string& goal) {
    const Outcome outcome = folder.run({"swipl", "-q", "-g", goal, "-t", "halt",
                                        source("solvers/swipl/cptrace.pl"), example("puzzles.pl")});
    CHECK(outcome.errors.empty());
    REQUIRE(outcome.exit_code == 0);
    return outcome.output;
}

/// The values of the array `v` at each solution, as Prolog prints such lists.
std::string solutions_in(const Workspace& folder, const std::string& trace) {
    CHECK(folder.json({"check", trace})["violations"].empty());
    std::string text;
    const Json tree = folder.json({"tree", trace});
    for (const Json& node : tree["nodes"]) {
        if (node["kind"] != "solution" || text.size() > 150) {
            continue;
        }
        std::map<std::string, Json> values;
        const Json state = folder.json({"state", trace, "--node", node["id"].dump(), "--var", "v"});
        for (const Json& variable : state["variables"]) {
            const Json& range = variable["domain"][0];
            values[variable["name"]] = range[0] == range[1] ? range[0] : range;
        }
        Json list = Json::array();
        for (const auto& [name, value] : values) {
            list.push_back(value);
        }
        text += list.dump() + "\n";
    }
    return text;
}

TEST_CASE("a Prolog program's trace keeps the rules, and has the solutions that it prints") {
    const auto [goal, count] = GENERATE(table<std::string, int>({
        {"money(V)", 1},
        {"queens(8, V)", 92},
        {"(V = [X, Y], V ins 0..9, X #< Y, member(S, [1, 3, 99]), (X + Y #= S ; X * Y #= S), "
         "labeling([bisect, down], V))",
         4},
        {"(V = [X, Y, Z], V ins 1..3, all_distinct(V), X #> 1 #<==> Y #= 1, \\+ Z #= 7, "
         "labeling([enum], V))",
         4},
    }));
    CAPTURE(goal);
    const Workspace folder;
    const std::string printed =
        prolog(folder, "forall(cptrace(" + goal + ", 't.jsonl', [v=V]), (print(V), nl))");
    CHECK(printed == prolog(folder, "forall(" + goal + ", (print(V), nl))"));
    CHECK(folder.json({"info", "t.jsonl"})["solutions"] == count);
    const std::string traced = solutions_in(folder, "t.jsonl");
    CHECK((!traced.empty() && printed.starts_with(traced)));
}

TEST_CASE("profile and why name the lines of a Prolog program that sends its trace to a listener") {
    Listening listener({"--once"});
    const Workspace folder;
    prolog(folder,
           "once(cptrace(money(V), '127.0.0.1':" + std::to_string(listener.port) + ", [v=V]))");
    CHECK(listener.process->wait() == 0);
    const std::string trace = listener.folder.path("run.cptrace");
    std::set<int> woken;
    const Json profile = folder.json({"profile", trace});
    for (const Json& row : profile["rows"]) {
        woken.insert(row["wakeups"] > 0 ? row["line"].get<int>() : 6);
    }
    // Labelling, on line 10, makes all_different post further propagators.
    CHECK(woken == std::set{6, 9, 10});
    // Lines 7 and 8 make no propagator, so their removals are first seen on line 9.
    CHECK(folder.json({"why", trace, "--node", "2"})["lines"] == Json{6, 9});
}

} // namespace cptrace::test::swipl_test
