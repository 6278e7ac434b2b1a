// A wrong answer is never stated as fact. Each file of tests/faults/answers gives its right result.
#include "support/catch.hpp"
#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

namespace cptrace::test::verdicts_test {

std::string model(const std::string& name) {
    return source("tests/faults/answers/" + name + ".mzn");
}

Json record(const Workspace& folder, const Arguments& arguments) {
    return folder.json(Arguments{"record", "-o", "t.cptrace"} + arguments);
}

TEST_CASE("both solvers solve the user's model, and not a relative of it", "[minizinc]") {
    const Workspace folder;
    const Arguments solver{"--solver", GENERATE("gecode", "reference")};
    for (const auto& [name, count] :
         {std::pair{"absent_task", 4}, {"regex", 3}, {"repeated_cover", 50}}) {
        CAPTURE(solver, name);
        CHECK(record(folder, solver + Arguments{"-a", model(name)})["solutions"] == count);
    }
    CHECK(record(folder, solver + Arguments{model("repeated_value")})["answer"] == "paid 7\n");
    const Json best = record(folder, solver + Arguments{model("regex_optimum")});
    CHECK((best["status"] == "optimal" && best["objective"] == 1));
    CHECK_THAT(record(folder, solver + Arguments{model("reified_ne")})["answer"],
               StartsWith("rain = false;\ncalm = true;"));
}

TEST_CASE("a MiniZinc that starts cptrace solves the user's model too", "[minizinc]") {
    const Outcome outcome =
        Workspace().run({"minizinc", "--solver", built("cptrace.msc"), model("repeated_value")});
    CHECK_THAT(outcome.output, StartsWith("paid 7\n"));
}

TEST_CASE("what MiniZinc would half-reify wrongly is not, however cptrace is started",
          "[minizinc]") {
    Workspace folder;
    const auto [text, count] = GENERATE(table<std::string, int>({
        // Of the nine pairs, five have u = 1 or u = v.
        {"function var bool: f(var int: u, var int: v) :: promise_total = u = 1 \\/ u = v;\n"
         "var 0..2: x; var 0..2: y; constraint not f(x, y);",
         4},
        {"var opt 1..2: p; var 1..2: y; var bool: b; constraint b <-> (p ~= y);", 6},
        {"var 0..2: x; var bool: b; var bool: c; constraint c \\/ xorall([b, x = 1]);", 9},
    }));
    const Json info = record(folder, {"-a", folder.write("m.mzn", text)});
    CHECK(info["solutions"] == count);
    CHECK_THAT(info["notes"].dump(), Contains("m.mzn:1: posted differently"));
    const Outcome started =
        folder.run({"minizinc", "--solver", built("cptrace.msc"), "-a", "m.mzn"});
    CHECK(started.output == folder.text({"record", "-a", "m.mzn", "-o", "t.cptrace"}));
}

TEST_CASE("a global stays one constraint, and a departure from that is noted", "[minizinc]") {
    Workspace folder;
    const Json plain = record(folder, {model("variable_demands"), "--node-limit", "1"});
    // The global, the sum and the maximum.
    CHECK(plain["constraints"] == 3);
    CHECK(plain["notes"].empty());
    folder.write("m.mzn", "include \"cumulative.mzn\"; array[1..3] of var 0..2: s;\n"
                          "constraint cumulative(s, [s[1], 2, 2], [2, 1, 1], 2);");
    CHECK_THAT(record(folder, {"m.mzn"})["notes"].dump(),
               Contains("m.mzn:2: posted differently") && Contains("duration 0"));
}

TEST_CASE("a verdict that holds only in Gecode's range is refuted, with the solution",
          "[minizinc]") {
    const Workspace folder;
    const auto [name, answer] = GENERATE(
        table<std::string, std::string>({{"range_unsat", "width = 50000;\ndepth = 50000;\n"},
                                         {"range_conflict", "x = 50000;\ny = 50000;\n"}}));
    const Outcome outcome = folder.cptrace({"run", model(name), "-o", "t.cptrace"});
    CHECK_THAT(outcome.output, StartsWith(answer + "----------\n") && Contains("refuted"));
    CHECK_THAT(outcome.errors, Contains("2500000000") && Contains("outside Gecode's range") &&
                                   Contains("--solver reference"));
    const Json info = folder.json({"info", "t.cptrace"});
    CHECK((info["status"] == "satisfiable" && info["checked"] == "refuted" &&
           info["answer"] == answer));
    CHECK_THAT(outcome.output + outcome.errors + info.dump(), !Contains("UNSATISFIABLE") &&
                                                                  !Contains("is no solution") &&
                                                                  !Contains("has no solution"));
    CHECK(folder.cptrace({"check", "t.cptrace"}).exit_code == 0);

    const Json conflict = folder.json({"conflict", model(name)});
    CHECK((conflict["status"] == "satisfiable" && conflict["lines"].empty()));
    CHECK(conflict["solution"] == answer);
}

TEST_CASE("a false optimum is refuted, also in a model that must be compiled again", "[minizinc]") {
    Workspace folder;
    folder.write("m.mzn", "include \"nvalue_fn.mzn\"; var int: x; array[1..2] of var 1..2: y;\n"
                          "constraint nvalue(y) = 1 /\\ x >= 1 /\\ x <= 2000000000 * y[1] - y[2];\n"
                          "solve :: int_search([x], input_order, indomain_max) maximize x;\n"
                          "output [show(x)];");
    const Outcome outcome = folder.cptrace({"record", "m.mzn", "-o", "t.cptrace"});
    CHECK(outcome.output == "3999999998\n----------\n");
    const Json info = folder.json({"info", "t.cptrace"});
    CHECK((info["status"] == "satisfiable" && info["objective"] == 3999999998));
}

TEST_CASE("conflict does not blame constraints that hold beyond Gecode's range", "[minizinc]") {
    Workspace folder;
    folder.write("m.mzn",
                 "var int: x; var 1..3: a; var 1..3: b;\nconstraint a < b;\nconstraint b < a;\n"
                 "constraint x >= 50000;\nconstraint x * x >= x;");
    const Json conflict = folder.json({"conflict", "m.mzn", "--hard", "4"});
    CHECK(conflict["lines"] == Json{2, 3});
    CHECK(conflict["checked"] == "confirmed");
}

TEST_CASE("a verdict that cannot be confirmed says that it depends on the range", "[minizinc]") {
    Workspace folder;
    // The reference solver has no floats.
    folder.write(
        "m.mzn",
        "var 0.0..1.0: f :: add_to_output;\nvar int: x;\nconstraint x >= 50000 /\\ x * x >= x;");
    const Outcome outcome = folder.cptrace({"run", "m.mzn", "-o", "t.cptrace"});
    CHECK_THAT(outcome.errors, Contains("held to Gecode's range"));
    CHECK_THAT(outcome.output, Contains("unsatisfiable (within the solver's range"));
    CHECK(folder.json({"info", "t.cptrace"})["checked"] == "unchecked");
    CHECK_THAT(folder.json({"conflict", "m.mzn"})["note"], Contains("held to Gecode's range"));
}

TEST_CASE("a power beyond Gecode's range is not taken for an inconsistency", "[minizinc]") {
    Workspace folder;
    folder.write("m.mzn", "var 31..40: n; var int: y; var 0.0..99.0: f;\n"
                          "constraint y = pow(2, n) /\\ f >= n;");
    const Outcome outcome = folder.cptrace({"record", "m.mzn", "-o", "t.cptrace"});
    // Where MiniZinc works out the power's bounds, the model is refused.
    CHECK_THAT(outcome.errors, Contains("Gecode's range"));
}

TEST_CASE("true verdicts are confirmed, unless checking is off", "[minizinc]") {
    Workspace folder;
    const std::string queens = example("queens.mzn");
    folder.write("best.mzn", "array[1..4] of var 1..9: x; var set of 1..4: s;\n"
                             "constraint forall (i in 1..3) (x[i] + 1 < x[i + 1] \\/ i in s);\n"
                             "constraint card(s) < 2; solve minimize sum(x);");
    for (const Arguments& problem : {Arguments{queens, "-D", "n=3"},
                                     {queens, "-D", "n=8"},
                                     {queens, "-D", "n=8", "-p", "2"},
                                     {"best.mzn"}}) {
        CAPTURE(problem);
        // A loaded machine may not give the reference solver its time.
        wait_until([&] { return record(folder, problem)["checked"] == "confirmed"; });
        CHECK(record(folder, problem + Arguments{"--no-check"})["checked"] == "unchecked");
    }
    CHECK(record(folder, {queens, "-D", "n=8", "--level", "none"})["checked"] == "unchecked");
    CHECK(record(folder, {model("range_unsat"), "--no-check"})["status"] == "unsatisfiable");
}

// Given FlatZinc, cptrace has no library between the model and Gecode's faults.

TEST_CASE("a wrong proof is refuted, with the constraint at fault") {
    Workspace folder;
    // A task that takes no time uses nothing.
    folder.write("m.fzn", "var 1..1: a :: output_var;\n"
                          "constraint gecode_cumulatives([a], [0], [2], 1);\nsolve satisfy;");
    const Outcome outcome = folder.cptrace({"record", "m.fzn", "-o", "t.cptrace"});
    CHECK(outcome.output == "a = 1;\n----------\n");
    CHECK_THAT(outcome.errors, Contains("m.fzn:2: Gecode propagates cumulatives("));
}

TEST_CASE("a wrong solution is not printed, and the constraint that it breaks is named") {
    Workspace folder;
    // With no tasks Gecode accepts any capacity, even one below 0.
    folder.write("m.fzn",
                 "var -1..-1: c :: output_var;\nconstraint gecode_cumulatives([], [], [], c);\n"
                 "solve satisfy;");
    const Outcome outcome = folder.cptrace({"record", "m.fzn", "-o", "t.cptrace"});
    CHECK(outcome.output == "=====UNKNOWN=====\n");
    CHECK_THAT(outcome.errors, Contains("m.fzn:2: cumulatives(") && Contains("c = -1"));
    const Json info = folder.json({"info", "t.cptrace"});
    CHECK(
        (info["status"] == "unknown" && info["checked"] == "refuted" && info["answer"].is_null()));
}

TEST_CASE("Gecode's known faults are worked around as a constraint is posted") {
    // Each count is over all values of the variables that the constraint mentions.
    const auto [variables, constraint, count] = GENERATE(table<std::string, std::string, int>({
        {"bool: a, bool: b, bool: r", "bool_clause_imp([a], [b], r)", 7},
        {"bool: a, bool: b", "bool_lin_ne_reif([2, 2], [a, b], 1, true)", 4},
        {"bool: a, bool: b", "bool_lin_ne_reif([2, 2], [a, b], 2, true)", 2},
        {"bool: a, bool: r", "bool_lin_ne_imp([1, 1], [a, a], 2, r)", 3},
        {"bool: a, bool: b", "bool_xor(a, b)", 2},
        {"0..2: x, 0..2: y", "gecode_table_int([x, y, x], [0, 1, 2, 2, 1, 0, 1, 1, 1])", 1},
        {"0..2: x", "gecode_table_int([x, x], [0, 1, 1, 0])", 0},
        {"0..2: x", "gecode_table_int_reif([x, x], [0, 1, 1, 0, 2, 2], false)", 2},
        {"0..1: x, 0..1: y", "gecode_maximum_arg_int_offset([x, y], 0, x)", 1},
        {"0..1: x, 0..1: y", "gecode_nooverlap([x, x], [2, 2], [y, 0], [1, 1])", 2},
        {"0..2: x, 0..2: y", "global_cardinality_low_up([x, y], [2], [1], [1]) :: domain", 4},
        // {}, {1}, {1,2} and {1,2,3} come before {1,3}.
        {"set of 1..3: s", "set_lt(s, {1, 3})", 4},
        {"bool: a, bool: b", "gecode_link_set_to_booleans({1}, [a, b], 1)", 1},
        {"-5..5: i, 0..9: x", "gecode_int_element(i, -1, [4, x, 6], x)", 12},
        {"0..3: i, 0..3: j", "gecode_int_element2d(i, j, [1, 2, 2, 3, 2, 4], 0..1, 1..3, 2)", 3},
        {"0..2: x, 0..2: y", "fzn_all_different_int([x, y])", 6},
    }));
    CAPTURE(constraint);
    std::string text;
    for (std::size_t at = 0; at < variables.size();) {
        const std::size_t end = std::min(variables.find(", ", at), variables.size());
        text += "var " + variables.substr(at, end - at) + " :: output_var;\n";
        at = end + 2;
    }
    Workspace folder;
    folder.write("m.fzn", text + "constraint " + constraint + ";\nsolve satisfy;");
    const Json info = record(folder, {"-a", "m.fzn"});
    CHECK(info["solutions"] == count);
    CHECK(info["checked"] != "refuted");
    CHECK(folder.cptrace({"check", "t.cptrace"}).exit_code == 0);
}

} // namespace cptrace::test::verdicts_test
