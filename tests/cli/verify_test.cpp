#include "support/catch.hpp"
#include "support/encodings.hpp"
#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

#include <sstream>

namespace cptrace::test::verify_test {

Json verified(Workspace& folder, const std::string& model, const std::string& values,
              int exit_code) {
    const Outcome outcome = folder.cptrace({"verify", folder.write("m.mzn", model), "--solution",
                                            folder.write("s.dzn", values), "--json"});
    INFO(outcome.errors);
    REQUIRE(outcome.exit_code == exit_code);
    return Json::parse(outcome.output);
}

/// Such as `3 i = 1: needs 2, has 1`.
std::vector<std::string> messages_of(const Json& result) {
    std::vector<std::string> messages;
    for (const Json& each : result["violations"]) {
        messages.push_back(each["line"].dump() + " " + each["message"].get<std::string>());
    }
    return messages;
}

TEST_CASE("the guide to wrong answers shows what its commands print", "[minizinc]") {
    const Workspace folder;
    std::filesystem::copy(example("answers"), folder.path(""));
    CHECK(blocks_in_manual("wrong-answer.md", "minizinc") == Arguments{folder.read("bakery.mzn")});
    const std::vector<std::string> blocks = blocks_in_manual("wrong-answer.md", "console");
    CHECK(blocks.size() == 8);
    for (const std::string& block : blocks) {
        std::string printed;
        std::istringstream lines(block);
        for (std::string line; std::getline(lines, line);) {
            if (line.starts_with("$ cptrace ")) {
                printed +=
                    line + "\n" +
                    folder.run({"sh", "-c", "\"$0\"" + line.substr(9), built("cptrace")}).output;
            }
        }
        CHECK(printed == block);
    }
}

TEST_CASE("verify names each instance that fails, in loops, predicates, globals and domains",
          "[minizinc]") {
    Workspace folder;
    folder.write("rules.inc", "constraint x[1] > 1;\n");
    const Json result = verified(folder, R"(include "globals.mzn"; include "rules.inc";
enum Shift = {Early, Late}; array[1..4] of var 1..4: x; var Shift: s;
var 0..5: total = sum(x);
predicate apart(var int: a, var int: b) = abs(a - b) >= 2;
constraint forall (i in 1..3) (apart(x[i], x[i + 1]));
constraint alldifferent(x);
constraint circuit(x);
constraint forall (i in 1..4) (x[i] = 4 -> x[i + 1] = 1) /\ s = Early;
constraint let { var 0..1: k } in x[2] = 2 * k + 1;
constraint forall (i in 3..4) (x[x[i] + 1] >= 1);
)",
                                 "x = [1, 3, 3, 4]; s = Late;", 1);
    CHECK(messages_of(result) ==
          Arguments{"3 needs a value in 0..5, has 11", "5 i = 2 in apart: needs at least 2, has 0",
                    "5 i = 3 in apart: needs at least 2, has 1",
                    "6 value = 3 in alldifferent: allows at most 1, has 2", "7 does not hold",
                    "8 i = 4: does not hold", "8 needs Early, has Late",
                    "10 i = 4: x[x[i] + 1] has an index outside the array",
                    "1 needs more than 1, has 1"});
    CHECK(result["violations"][1]["indices"] == Json{{"i", 2}});
    CHECK(result["violations"][1]["values"]["a"] == 3);
    CHECK(result["violations"].back()["file"] == "rules.inc");
}

TEST_CASE("verify judges constraints that make variables of their own", "[minizinc]") {
    Workspace folder;
    const std::string model = R"(array[1..3] of var 0..9: x;
predicate even(var int: a) = let { var 0..9: half } in a = 2 * half;
predicate both_even(var int: a, var int: b) = even(a) /\ even(b);
constraint both_even(x[1], x[2]);
constraint let { var bool: b } in (b <-> x[1] < x[2]) /\ x[3] > b;
constraint x[1] > 0;
)";
    const auto lines = [&](const std::string& values, int exit_code) {
        return verified(folder, model, "x = [" + values + "];", exit_code)["lines"];
    };
    CHECK(lines("2, 4, 2", 0).empty());
    CHECK(lines("0, 4, 2", 1) == Json::array({6}));
    CHECK(lines("2, 3, 2", 1) == Json::array({4}));
    CHECK(lines("0, 3, 1", 1) == Json{4, 5, 6});
}

TEST_CASE("constraints that share a call's local variable must hold together", "[minizinc]") {
    Workspace folder;
    const std::string model = R"(var 0..9: x; var 0..9: y;
function var int: near(var int: v) = let { var 0..9: k; constraint abs(k - v) <= 1 } in k;
constraint near(x) = y;
constraint near(y) >= 0;
constraint near(x) = x + 1;
)";
    CHECK(verified(folder, model, "x = 3; y = 4;", 0)["valid"] == true);
    CHECK(verified(folder, model, "x = 3; y = 2;", 1)["lines"] == Json{3, 5});
}

TEST_CASE("verify completes a partial solution, or gives what prevents that", "[minizinc]") {
    Workspace folder;
    const std::string model = "array[0..2] of var 1..3: x; var bool: b;\nconstraint x[0] < x[1];\n"
                              "constraint x[1] < x[2];\nconstraint b <-> x[0] = 1;\n";
    CHECK(verified(folder, model, "x = [_, 2, _];", 0)["solution"] ==
          Json{{"x", {1, 2, 3}}, {"b", true}});
    CHECK(verified(folder, model, "x = [_, 2, 2];", 1)["violations"][0]["line"] == 3);
    const Json stuck = verified(folder, model, "x = [2, _, _];", 1);
    CHECK((stuck["valid"] == false && stuck["violations"].empty()));
    CHECK(stuck["conflict"]["lines"] == Json{2, 3});
}

TEST_CASE("verify allows for the rounding of floats, and no more", "[minizinc]") {
    Workspace folder;
    const std::string model =
        "var 0.0..9.0: r;\nvar 0.0..3.0: square = r * r;\nconstraint r * r = 2.0;\n";
    CHECK(verified(folder, model, "r = 1.41421356237;", 0)["notes"].size() == 1);
    CHECK(verified(folder, model, "r = 2;", 1)["lines"] == Json{2, 3});
}

TEST_CASE("a solution that does not fit its model is refused with its place") {
    const auto [values, message] = GENERATE(table<std::string, std::string>({
        {"x = [1, 2];\ny = 3;", "s.dzn:2: m.mzn has no variable y"},
        {"\nx = [1, 2, 3];", "s.dzn:2: x has 3 values here, but has 2 values in the model"},
        {"x = [1,\n7];", "s.dzn:2: x[2] is 7, but it must be in 1..3"},
        {"x = [1, 2", "s.dzn:1"},
        {"=====UNSATISFIABLE=====\n", "s.dzn: gives no variable a value"},
    }));
    Workspace folder;
    const Outcome outcome =
        folder.cptrace({"verify", folder.write("m.mzn", "array[1..2] of var 1..3: x;"),
                        "--solution", folder.write("s.dzn", values)});
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors, Contains(message));
}

TEST_CASE("a pasted solution is read however it was saved") {
    Workspace folder;
    folder.write("m.mzn", "var 1..3: x; constraint x > 1;");
    for (const auto& [form, bytes] :
         saved_forms(U"x = 1; % café\n----------\nx = 2;\n----------\n==========\n")) {
        CAPTURE(form);
        CHECK(folder.json({"verify", "m.mzn", "--solution",
                           folder.write("my answer.txt", bytes)})["valid"] == true);
    }
}

TEST_CASE("a run's solution is MiniZinc's own JSON, whatever the model prints", "[minizinc]") {
    const std::string output = GENERATE("", "output [\"\\(day)\"];");
    Workspace folder;
    folder.write("m.mzn", R"(enum Day = {Mon, Tue, Wed};
var Day: day; array[Day, 0..1] of var 1..9: grid; var set of 1..3: some; var bool: on;
constraint forall (d in Day) (grid[d, 0] * grid[d, 1] = 2 * d + 1 /\ grid[d, 0] < 2 * grid[d, 1] /\ grid[d, 0] + grid[d, 1] != 20);
constraint day * day = 4 /\ card(some) = 2 /\ not (day in some) /\ (on xor day * day = 9);
)" + output);
    const Json expected{{"day", {{"e", "Tue"}}},
                        {"grid", {{1, 3}, {1, 5}, {1, 7}}},
                        {"some", {{"set", {1, 3}}}},
                        {"on", true}};
    const Json run =
        folder.json({"record", "m.mzn", "-o", "t.cptrace", "--save-solution", "s.dzn"});
    for (const auto& [name, value] : run["solution"].items()) {
        CHECK(value == expected.at(name));
    }
    CHECK(run["solution"].size() >= (output.empty() ? 4 : 2));
    CHECK(folder.json({"info", "t.cptrace"})["solution"] == run["solution"]);
    for (const char* const saved : {"s.dzn", "t.cptrace"}) {
        CHECK(folder.json({"verify", "m.mzn", "--solution", saved})["valid"] == true);
    }
}

TEST_CASE("a saved solution is valid, whatever its index sets and however it is printed",
          "[minizinc]") {
    const std::string model = GENERATE(
        "enum N = {A, B}; array[1..2, N, 0..1] of var 0..1: b; constraint sum(b) = 3;",
        "enum P = {Ann, 'C d'}; array[P] of var P: x; constraint x[Ann] > x['C d'];",
        "var 1..2: n; array[1..3] of var opt 1..3: o; constraint o[1] = 2 /\\ o[2] > o[3] /\\ "
        "occurs(o[3]); output [show(o[2]), show(n)];");
    CAPTURE(model);
    Workspace folder;
    folder.text(
        {"record", folder.write("m.mzn", model), "-o", "t.cptrace", "--save-solution", "s.dzn"});
    for (const char* const saved : {"s.dzn", "t.cptrace"}) {
        CHECK(folder.json({"repair", "m.mzn", "--from", saved})["distance"] == 0);
        CHECK(folder.json({"verify", "m.mzn", "--solution", saved})["valid"] == true);
    }
}

TEST_CASE(
    "saving a solution leaves a file as it was if there is none, or if it is the model's data") {
    Workspace folder;
    folder.write("m.mzn", "int: n; var 1..3: x; constraint x > n;");
    folder.write("d.dzn", "n = 3;");
    folder.write("s.dzn", "kept");
    CHECK(
        folder.cptrace({"record", "m.mzn", "d.dzn", "-o", "t.cptrace", "--save-solution", "d.dzn"})
            .exit_code == 2);
    CHECK_THAT(
        folder.cptrace({"record", "m.mzn", "d.dzn", "-o", "t.cptrace", "--save-solution", "s.dzn"})
            .errors,
        Contains("no solution to save"));
    CHECK(folder.read("d.dzn") + folder.read("s.dzn") == "n = 3;kept");
}

TEST_CASE("a report of verify keeps the model's text as text, and its solves leave traces") {
    Workspace folder;
    folder.write("m.mzn", "var 1..3: x; var 1..3: y; % <script>\nconstraint x<y /\\ x * y > 2;");
    folder.text({"verify", "m.mzn", "--solution", folder.write("s.dzn", "x = 2;"), "--report",
                 "r.html", "--traces", "solves"});
    CHECK_THAT(folder.read("r.html"),
               Contains("&lt;script&gt;") && !Contains("<script>") && Contains("y = 3;"));
    CHECK(folder.json({"info", "solves/solve-0001.cptrace"})["solutions"] == 1);
}

TEST_CASE("an unfinished optimisation has the root's bound and the gap") {
    const std::string solver = GENERATE("gecode", "reference");
    Workspace folder;
    folder.write(
        "m.mzn",
        "var 0..8: x; solve :: int_search([x], input_order, indomain_min) maximize x + 2;");
    const Json run =
        folder.json({"record", "m.mzn", "-n", "1", "--solver", solver, "-o", "t.cptrace"});
    CHECK((run["objective"] == 2 && run["bound"] == 10 && run["gap"] == 0.8));
}

} // namespace cptrace::test::verify_test
