#include "support/catch.hpp"
#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

#include <set>

namespace cptrace::test::causes_test {

Json conflict_in(const std::string& model, const Arguments& options = {}) {
    Workspace folder;
    return folder.json(Arguments{"conflict", folder.write("m.mzn", model)} + options);
}

TEST_CASE("conflict names a cause only where it is one", "[minizinc]") {
    const auto [constraint, kind] = GENERATE(table<std::string, std::string>({
        {"forall (i in 1..3) (x[i] <= x[i + 1])", "index-out-of-range"},
        {"sum (i in 1..3) (x[i] mod (i - 2)) >= 0", "division-by-zero"},
        {"forall (k in 1..2) (alldifferent([x[k], x[3], x[2]]))", "repeated-variable"},
        {"x[x[1]] > 5", ""},
        {"sum (i in 1..3) (x[i + 1] > 0) >= 4", ""},
        {"alldifferent([x[i] mod 2 | i in 1..3])", ""},
    }));
    CAPTURE(constraint);
    const Json result =
        conflict_in("include \"alldifferent.mzn\"; array[1..3] of var 1..5: x;\nconstraint " +
                    constraint + ";");
    CHECK(result["lines"] == Json{2});
    REQUIRE(result["causes"].size() == (kind.empty() ? 0 : 1));
    CHECK((kind.empty() ||
           (result["causes"][0]["kind"] == kind && result["causes"][0]["line"] == 2)));
}

TEST_CASE("conflict names the solver's range as a cause") {
    const Json result =
        conflict_in("var 1..9: y;\nvar int: x;\nconstraint x > 1000000000 * y /\\ y * y > 9;");
    CHECK((result["causes"].at(0)["kind"] == "integer-range" && result["causes"][0]["line"] == 2));
}

TEST_CASE("conflict finds the window of a sliding sum, and the instance in a predicate",
          "[minizinc]") {
    const Json result = conflict_in(R"(include "sliding_sum.mzn"; array[1..7] of var 0..1: x;
predicate on(set of int: days) = forall (d in days) (x[d] = 1);
constraint sliding_sum(0, 2, 3, x);
constraint on({1, 4, 5, 6});)");
    const Json& window = result["constraints"][0]["inner_instances"];
    CHECK((window.size() == 1 && window[0]["indices"] == "first = 4, last = 6"));
    const Json& days = result["constraints"][1]["inner_instances"];
    CHECK((days.size() == 3 && days[0]["indices"] == "d = 4" && days[0]["line"] == 2));
}

TEST_CASE("conflict explains an assumption, and a bound on the objective", "[minizinc]") {
    const std::string model =
        "array[1..2] of var 1..5: x;\nconstraint x[1] < x[2];\nconstraint x[1] >= 3;\n"
        "constraint x[2] != 5;\nsolve maximize x[2] % The end";
    CHECK(conflict_in(model, {"--assume", "x[2] = 3"})["lines"] == Json{2, 3});
    CHECK(conflict_in(model, {"--better-than", "4"})["lines"] == Json{4});
    CHECK_THAT(conflict_in(model, {"--assume", "x[1] = 3;"})["solution"], Contains("x = [3, 4]"));
    CHECK(conflict_in(model + "\n;constraint false;",
                      {"--assume", "x[1] = 3"})["needs_no_assumption"] == true);
    CHECK(conflict_in(model, {"--assume", "x[3] = 1"})["causes"].at(0)["kind"] ==
          "index-out-of-range");
    Workspace folder;
    CHECK_THAT(
        folder.cptrace({"conflict", folder.write("m.mzn", model), "--assume", "y = 1"}).errors,
        Contains("--assume 'y = 1': ") && Contains("undefined identifier"));
}

TEST_CASE("conflict lists every conflict if it is asked to") {
    const Json result =
        conflict_in("var 1..9: x; var 1..9: y;\nconstraint x < y;\nconstraint y < x;\n"
                    "constraint x = y;\nconstraint x > 2;",
                    {"--conflicts", "0", "--lines-only"});
    std::set<std::string> found;
    for (const Json& each : result["conflicts"]) {
        found.insert(each["lines"].dump());
    }
    CHECK(found == std::set<std::string>{"[2,3]", "[2,4]", "[3,4]"});
    CHECK(result["conflicts_complete"] == true);
}

TEST_CASE("why names the constraint that was folded into a domain", "[minizinc]") {
    Workspace folder;
    folder.write(
        "m.mzn",
        "int: top; var 1..9: x; var 1..9: y;\nconstraint x + y >= 3;\nconstraint x <= top;");
    folder.text({"record", "m.mzn", folder.write("d.dzn", "top = 4;"), "-o", "t.cptrace"});
    const auto lines = [&](const char* value) {
        return folder.json(
            {"why", "t.cptrace", "--node", "0", "--var", "x", "--value", value})["lines"];
    };
    CHECK((lines("7") == Json{3} && lines("12") == Json{1}));
}

TEST_CASE("a Prolog constraint has the line of its maplist, and one after labeling is reported") {
    Workspace folder;
    folder.write("p.pl",
                 ":- use_module(library(clpfd)).\ngo(Xs) :-\n  length(Xs, 5), Xs ins 1..5,\n"
                 "  maplist(all_different, [Xs]),\n  label(Xs),\n  Xs = [A, B|_], A * B #= 20.\n");
    REQUIRE(folder
                .run({"swipl", "-q", "-g", "once(cptrace(go(X), 't.jsonl', [x=X]))", "-t", "halt",
                      source("solvers/swipl/cptrace.pl"), "p.pl"})
                .exit_code == 0);
    CHECK(folder.json({"profile", "t.jsonl"})["rows"][0]["line"] == 4);
    const Json findings = folder.json({"doctor", "t.jsonl"})["findings"];
    REQUIRE(findings.size() == 1);
    CHECK((findings[0]["kind"] == "posted-after-search" && findings[0]["lines"] == Json{6}));
}

TEST_CASE("a loop of rules that copies constraints is told from one that counts") {
    Workspace folder;
    const auto notes = [&](const std::string& rules) {
        folder.write("p.pl", ":- use_module(library(chr)).\n:- chr_constraint n/1.\n" + rules);
        return folder
            .json({"rules", "run", "p.pl", "--query", "n(1)", "--max-steps", "50000"})["notes"]
            .dump();
    };
    CHECK_THAT(notes("n(X) ==> n(X).\nsame @ n(X) \\ n(X) <=> true.\n"), Contains("same (p.pl:4)"));
    CHECK_THAT(notes("n(X) ==> n(X).\n"), Contains("Put a rule first"));
    CHECK(notes("n(X) ==> Y is X + 1, n(Y).\n") == "[]");
}

} // namespace cptrace::test::causes_test
