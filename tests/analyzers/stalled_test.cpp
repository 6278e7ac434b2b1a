#include "support/catch.hpp"
#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

namespace cptrace::test::stalled_test {

/// Null if there is none.
Json finding_of(const std::string& kind, const std::string& model, const Arguments& options) {
    Workspace folder;
    folder.text(Arguments{"record", folder.write("a model.mzn", model),
                          folder.write("d.dzn", "n = 12;"), "-o", "t.cptrace"} +
                options);
    const Json diagnosis = folder.json({"doctor", "t.cptrace"});
    for (const Json& finding : diagnosis["findings"]) {
        if (finding["kind"] == kind) {
            return finding;
        }
    }
    return {};
}

/// With `spare` = 0, there are too few holes.
const std::string pigeons = R"(int: n; var 0..1: spare; array[1..n] of var 1..n: hole;
constraint forall (i, j in 1..n where i < j) (hole[i] != hole[j]);
constraint forall (i in 1..n) (hole[i] < n + spare);
)";
const Arguments long_run{"--node-limit", "30000", "--level", "search"};

TEST_CASE("a search with no solution is stalled, and doctor gives the command that tunes it") {
    const std::string model =
        pigeons + "solve :: int_search([spare] ++ hole, input_order, indomain_min) satisfy;";
    const Json finding = finding_of("stalled", model, long_run);
    CHECK_THAT(finding["message"], Contains("no solution in 30,0"));
    // The last 9 pigeons have 8 holes, which takes more than 8! failures to see.
    CHECK(finding["figures"]["kept_decisions"] >= 4);
    CHECK_THAT(finding["advice"], Contains("`cptrace tune 'a model.mzn' --data d.dzn`"));
    CHECK(finding_of("stalled", model, {"--node-limit", "1000"}).is_null());
}

TEST_CASE("a search that no longer improves is stalled, with or without restarts") {
    const bool restarts = GENERATE(false, true);
    const Json finding =
        finding_of("stalled",
                   pigeons + "solve :: int_search([spare] ++ hole, input_order, indomain_max)" +
                       (restarts ? ":: restart_constant(100)" : "") + " minimize spare;",
                   long_run);
    CHECK_THAT(finding["message"], Contains("The best objective, 1, came at node 13."));
    CHECK_THAT(finding["advice"], Contains(restarts ? "differs each time" : "neighbourhood"));
    // Half of the nodes are failures, and a restart comes after 100 of them.
    CHECK((finding["figures"]["idle_restarts"] > 100) == restarts);
}

TEST_CASE("tiny steps of the objective count, also where one of them takes long") {
    // Each step from 0 to 150 is at once, but for the last, which first tries 7 holes for 8
    // pigeons.
    const Json finding = finding_of("creeping-objective", R"(int: n;
var 0..150: gain; var 0..1: spare; array[1..8] of var 1..8: hole;
constraint forall (i, j in 1..8 where i < j) (hole[i] != hole[j]);
constraint forall (i in 1..8) (gain = 150 -> hole[i] < 8 + spare);
solve :: int_search([gain, spare] ++ hole, input_order, indomain_min) maximize gain;)",
                                    {});
    CHECK(finding["figures"]["tiny_steps"] == 150);
}

TEST_CASE("no symmetry is reported that the model breaks already") {
    const std::string colours = R"(include "globals.mzn"; int: n; array[1..9] of var 1..8: hole;
constraint forall (i, j in 1..9 where i < j) (hole[i] != hole[j]);
solve :: int_search(hole, input_order, indomain_max) satisfy;
)";
    CHECK_THAT(finding_of("position-symmetry", colours, {})["advice"],
               Contains("`decreasing(hole)`"));
    CHECK_THAT(finding_of("value-symmetry", colours, {})["advice"],
               Contains("the whole model treats") && Contains("the greatest first"));
    const std::string broken = colours + GENERATE("constraint value_precede(1, 2, hole);",
                                                  "constraint hole[8] < hole[9];");
    CHECK(finding_of("position-symmetry", broken, {}).is_null());
    CHECK(finding_of("value-symmetry", broken, {}).is_null());
}

TEST_CASE("seats and tables are interchangeable positions") {
    const Workspace folder;
    folder.text({"record", source("tests/faults/causes/symmetry_of_positions.mzn"), "--node-limit",
                 "30000", "-o", "t.cptrace"});
    const Json finding = folder.json({"doctor", "t.cptrace"})["findings"].at(0);
    CHECK(finding["kind"] == "position-symmetry");
    CHECK(finding["lines"] == Json{6});
    CHECK_THAT(finding["message"], Contains("within each row and the rows"));
    CHECK_THAT(finding["advice"], Contains("increasing(") && Contains("lex_lesseq("));
}

} // namespace cptrace::test::stalled_test
