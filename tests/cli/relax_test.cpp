#include "support/catch.hpp"
#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

namespace cptrace::test::relax_test {

/// By the lines of each relaxation, as JSON.
std::map<std::string, double> amounts_of(const std::string& model, const Arguments& options = {}) {
    Workspace folder;
    const Json result = folder.json(Arguments{"relax", folder.write("m.mzn", model)} + options);
    CHECK(result["complete"] == true);
    std::map<std::string, double> amounts;
    for (const Json& each : result["relaxations"]) {
        CHECK((each["least"] == true && each["solution"].is_object()));
        amounts[each["lines"].dump()] = each["amount"];
    }
    return amounts;
}

using Amounts = std::map<std::string, double>;

TEST_CASE("relax gives the least amount for constraints, capacities, bounds and floats",
          "[minizinc]") {
    CHECK(amounts_of("array[1..3] of var 0..5: x;\nconstraint forall (i in 1..3) (x[i] >= 4);\n"
                     "constraint x[1] != 9;\nconstraint sum(x) <= 9;") ==
          Amounts{{"[2]", 1}, {"[4]", 3}});
    CHECK(amounts_of("include \"cumulative.mzn\";\narray[1..3] of var 0..1: start;\n"
                     "constraint cumulative(start, [3, 3, 3], [2, 2, 2], 4);") ==
          Amounts{{"[2]", 2}, {"[3]", 2}});
    CHECK(amounts_of("var 0.0..1.0: r;\nconstraint 2.0 * r >= 2.5;") ==
          Amounts{{"[1]", 0.25}, {"[2]", 0.5}});
}

TEST_CASE("relax widens a domain that is empty") {
    CHECK(amounts_of("int: n = 2;\nvar 5..n: x;\nconstraint x mod 7 != 5;") == Amounts{{"[2]", 3}});
}

TEST_CASE("relax leaves enums, sets and conditions as they are", "[minizinc]") {
    CHECK(amounts_of("enum E = {A, B}; var E: e; var set of 1..2: s;\nvar 1..3: x;\n"
                     "constraint e = A /\\ s = {1} /\\ (x >= 1 -> x + 5 <= 4);\nconstraint e = A;",
                     {"--hard", "x"}) == Amounts{{"[3]", 2}});
    CHECK(amounts_of("enum E = {A, B}; var E: e;\nconstraint e = A;\nconstraint e = B;").empty());
}

TEST_CASE("relax combines concessions where no one is enough") {
    CHECK(amounts_of("var 1..3: x; var 1..3: y;\nconstraint x >= 5;\nconstraint y <= "
                     "0;\nconstraint x + y <= 9;",
                     {"--soft", "2..4"}) == Amounts{{"[2,3]", 3}});
}

TEST_CASE("relax says what it has not proved when time runs out") {
    Workspace folder;
    folder.write("m.mzn", "array[1..30] of var 1..29: x;\nconstraint forall (i, j in 1..30 where i "
                          "< j) (x[i] != x[j]);");
    const Json result = folder.json({"relax", "m.mzn", "--time-limit", "1500"});
    CHECK((result["status"] == "unknown" && result["complete"] == false &&
           result["stopped_by"] == "time-limit"));
}

std::vector<double> thresholds_of(const Json& soft) {
    std::vector<double> thresholds;
    for (const Json& cut : soft["cuts"]) {
        thresholds.push_back(cut["threshold"]);
    }
    return thresholds;
}

TEST_CASE("relax makes the cuts of the published fuzzy example", "[minizinc]") {
    Workspace folder;
    folder.write("m.mzn", R"(include "soft_constraints.mzn";
enum V = {a, b}; var V: x; var V: y; var V: z;
constraint rated([x, y], [|a, b|b, b|], [1.0, 0.7], 0.3);
constraint rated([y, z], [|b, a|b, b|], [1.0, 1.0], 0.3);
solve :: int_search([x, y, z], input_order, indomain_max) satisfy;)");
    const auto soft = [&](const char* cuts) {
        return folder.json({"relax", "m.mzn", "--cuts", cuts})["soft"];
    };
    CHECK(thresholds_of(soft("A1")) == std::vector{0.5, 0.75, 0.875, 0.9375});
    CHECK(thresholds_of(soft("A2")) == std::vector{0.5, 0.7});
    const Json exact = soft("A3");
    CHECK(thresholds_of(exact) == std::vector{0.5, 0.7, 1.0});
    CHECK(exact["level"] == 1);
    CHECK(exact["solution"] ==
          Json::parse(R"({"x": {"e": "a"}, "y": {"e": "b"}, "z": {"e": "b"}})"));
}

TEST_CASE("relax offers the trade-off of the published four queens", "[minizinc]") {
    Workspace folder;
    const std::string start = R"(include "soft_constraints.mzn"; array[1..4] of var 1..4: q;
constraint forall (i, j in 1..4 where i < j) (q[i] != q[j] /\ abs(q[i] - q[j]) != j - i);
constraint wish(q[1], [1.0, 0.6, 0.6, 1.0]);
constraint wish(q[2], [1.0, 0.4, 0.4, 1.0]);
)";
    const auto soft = [&](const std::string& more) {
        return folder.json(
            {"relax", folder.write("m.mzn", start + more), "--threshold", "0.5"})["soft"];
    };
    CHECK(soft("")["level"] == 0.6);
    const Json third = soft("constraint wish(q[3], [0.4, 1.0, 1.0, 0.4]);");
    CHECK((third["level"] == 0.4 && third["caps"].size() == 1 && third["caps"][0]["line"] == 5));
    REQUIRE((third["tradeoffs"].size() == 1 && third["tradeoffs"][0]["options"].size() == 1));
    const Json& option = third["tradeoffs"][0]["options"][0];
    CHECK((option["wish"]["line"] == 5 && option["level"] == 0.6));
    const Json last =
        soft("constraint wish(q[3], [0.6, 1.0, 1.0, 0.5]) /\\ wish(q[4], [0.5, 1.0, 1.0, 0.5]);");
    CHECK((last["level"] == 0.6 && last["tradeoffs"].empty()));
    CHECK(last["solution"]["q"] == Json{2, 4, 1, 3});
}

TEST_CASE("relax adds up costs, and refuses a soft constraint that it cannot count") {
    Workspace folder;
    const std::string start = "include \"soft_constraints.mzn\"; var 1..3: x;\n"
                              "constraint weighted(x, [4, 1, 0]);\n";
    const Json soft =
        folder.json({"relax", folder.write("m.mzn", start + "constraint weighted_wish(x < 3, 2);"),
                     "--threshold", "0"})["soft"];
    CHECK((soft["level"] == 1 && soft["solution"]["x"] == 2 &&
           soft["tradeoffs"][0]["trigger"]["line"] == 3));
    CHECK_THAT(
        folder
            .cptrace({"relax",
                      folder.write("m.mzn", start + "constraint x = 1 \\/ weighted(x > 2, 1);")})
            .errors,
        Contains("m.mzn:3: weighted must be a constraint of its own"));
    CHECK_THAT(
        folder.cptrace({"relax", folder.write("m.mzn", start + "constraint rated(x > 2, 0.5);")})
            .errors,
        Contains("m.mzn:3: a model may have ratings or costs"));
}

Json repaired(const std::string& model, const std::string& old, const std::string& method) {
    Workspace folder;
    return folder.json({"repair", folder.write("m.mzn", model), "--from",
                        folder.write("old.dzn", old), "--method", method});
}

TEST_CASE("repair gives the results of the published examples", "[minizinc]") {
    const std::string method = GENERATE("exact", "bounded");
    const Json part = repaired("var 1..2: a; var 1..3: b; var 2..3: c; var 2..3: d; var 2..3: e;\n"
                               "constraint a != b /\\ b != c /\\ c != d /\\ c != e /\\ d != e;",
                               "a = 1;", method);
    CHECK(part["solution"] ==
          Json{{"a", 2}, {"b", 1}, {"c", nullptr}, {"d", nullptr}, {"e", nullptr}});
    CHECK((part["unassigned"] == Json{"c", "d", "e"} && part["distance"] == 1));
    CHECK(part["best"] == (method == "exact"));
    const Json whole =
        repaired("include \"alldifferent.mzn\"; var {1, 3}: b; var 1..3: c; var 2..3: d;\n"
                 "constraint alldifferent([b, c, d]);",
                 "b = 3;", method);
    CHECK((whole["solution"] == Json{{"b", 3}, {"c", 1}, {"d", 2}} && whole["distance"] == 0));
}

TEST_CASE("repair matches elements by index, and counts a value that has left its domain",
          "[minizinc]") {
    const std::string method = GENERATE("exact", "bounded");
    const Json result = repaired(
        "enum Job = {New, Cut, Sand}; array[Job] of var 1..3: slot;\n"
        "constraint forall (i, j in Job where i < j) (slot[i] != slot[j]) /\\ slot[New] = 3;",
        "slot = [Cut: 2, Sand: 7, Gone: 1];", method);
    CHECK(result["solution"]["slot"] == Json{3, 2, 1});
    CHECK(result["changed"] == Json::parse(R"([{"name": "slot[Sand]", "old": 7, "new": 1}])"));
}

TEST_CASE("repair keeps sets, floats and Booleans where it can", "[minizinc]") {
    const Json result = repaired("var set of 1..4: s; var 0.0..9.0: r; var bool: b; var 1..5: n;\n"
                                 "constraint b -> n = card(s);\nconstraint b;",
                                 "s = {1, 2}; r = 2.5; b = true; n = 5;", "exact");
    CHECK((result["distance"] == 1 && result["best"] == true));
    CHECK(result["solution"]["r"].get<double>() == Approx(2.5));
}

} // namespace cptrace::test::relax_test
