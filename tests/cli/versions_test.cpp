// What must hold with every MiniZinc that is supported. scripts/test-minizinc runs these with
// another.
#include "support/catch.hpp"
#include "support/minizinc_version.hpp"
#include "support/stored_trace.hpp"

#include <cptrace/tracer/carriers.hpp>

#include <nlohmann/json.hpp>

#include <set>

namespace cptrace::test::versions_test {

using Names = std::set<std::string>;

std::string model(const std::string& name) {
    return source("tests/faults/versions/" + name);
}

Catalog catalog_in(const Workspace& folder) {
    return StoredTrace(*open_trace(folder.path("t.cptrace"))).catalog;
}

Names declared_in(const Workspace& folder) {
    Names names;
    for (const VariableDeclaration& variable : catalog_in(folder).variables) {
        if (!variable.introduced) {
            names.insert(variable.name);
        }
    }
    return names;
}

Names declared_by(const Workspace& folder, const Arguments& files) {
    folder.text(Arguments{"record", "-o", "t.cptrace"} + files);
    return declared_in(folder);
}

/// Each constraint's line, with its loop indices.
Names places_in(const Workspace& folder) {
    const Catalog catalog = catalog_in(folder);
    Names places;
    for (const ConstraintDeclaration& constraint : catalog.constraints) {
        const std::string indices = catalog.loop_indices(constraint.path);
        places.insert(catalog.place(constraint.path) + (indices.empty() ? "" : " ") + indices);
    }
    return places;
}

Names places_of(const std::string& text) {
    Workspace folder;
    folder.text({"record", folder.write("m.mzn", text), "-o", "t.cptrace"});
    return places_in(folder);
}

TEST_CASE("the standard library's and Gecode's own includes work", "[minizinc]") {
    const Workspace folder;
    const auto answer = [&](const std::string& name) {
        return folder.json({"record", model(name), "-o", "t.cptrace"});
    };
    CHECK(answer("globals.mzn")["answer"] == "x = 1;\n");
    const Json tour = answer("gecode_extras.mzn");
    CHECK((tour["status"] == "optimal" && tour["objective"] == 10));
    CHECK(folder.json({"record", "-a", model("nosets.mzn"), "-o", "t.cptrace"})["solutions"] == 3);
}

TEST_CASE("the rarer constraints of Gecode's library have the solutions of their formulas",
          "[minizinc]") {
    const auto [global, formula] = GENERATE(table<std::string, std::string>({
        {"circuit_cost_array([0, 1, 2, 3, 0, 4, 5, 7, 0], x, [y, 3, 7], 12)",
         "x[1] = 3 /\\ x[2] = 1 /\\ x[3] = 2 /\\ y = 2"},
        {"among_seq(x, {1, 3}, 2, 1, 1)", "(x[1] = 2) != (x[2] = 2) /\\ (x[2] = 2) != (x[3] = 2)"},
        {"among_seq([v > y | v in x], false, 2, 2, 5)", "max(x) <= y"},
        {"roots(x, s, {y})", "forall (i in 1..3) (i in s <-> x[i] = y)"},
        {"sum_pred(y, [{1}, {1, 2}, {}], [2, 1], x[1])", "y < 3 /\\ x[1] = y + 1"},
        {"at_least(2, [s, {y}, {x[1]}], {1})", "(s = {1}) + (y = 1) + (x[1] = 1) >= 2"},
    }));
    CAPTURE(global);
    Workspace folder;
    const auto count = [&](const std::string& constraint) {
        folder.write("m.mzn", "include \"globals.mzn\"; include \"gecode.mzn\"; var 1..3: y;\n"
                              "array[1..3] of var 1..3: x; var set of 1..3: s; constraint " +
                                  constraint + ";");
        return folder.json({"record", "-a", "m.mzn", "-o", "t.cptrace"})["solutions"];
    };
    const Json expected = count(formula);
    CHECK(expected > 0);
    CHECK(count(global) == expected);
    CHECK(count("(" + global + ") /\\ (" + formula + ")") == expected);
}

TEST_CASE("the trace has MiniZinc's version, and an untested one gets a note", "[minizinc]") {
    Workspace folder;
    const Arguments record{built("cptrace"), "record", model("globals.mzn"), "-o", "t.cptrace"};
    CHECK(folder.run(record).errors.empty());
    CHECK(folder.json({"info", "t.cptrace"})["options"]["minizinc"] == minizinc_version());

    folder.write("later",
                 "#!/bin/sh\ncase \"$*\" in *--version) echo 'MiniZinc, version 3.1.0' ;;\n"
                 "*labels.fzn*) for a; do case $a in *labels.fzn) last=$a ;; esac; done\n"
                 "minizinc \"$@\" --fzn \"$last.real\" &&\n"
                 "sed '1s/MiniZinc [0-9.]*/MiniZinc 3.1.0/' \"$last.real\" >\"$last\" ;;\n"
                 "*) exec minizinc \"$@\" ;; esac\n");
    std::filesystem::permissions(folder.path("later"), std::filesystem::perms::owner_all);
    const Outcome outcome = folder.run(Arguments{"CPTRACE_MINIZINC=./later"} + record);
    CHECK(outcome.exit_code == 0);
    CHECK_THAT(outcome.errors, Contains("MiniZinc 3.1.0 is newer"));
}

TEST_CASE("enums name indices, values and loops", "[minizinc]") {
    Workspace folder;
    CHECK(declared_by(folder, {model("enum_names.mzn")}) == Names{"duty[Ann]", "duty[Bo]"});
    CHECK_THAT(folder.text({"dump", "t.cptrace"}), Contains("{Early, Late}"));

    folder.write("m.mzn", "enum Who = {Ann, Bo}; enum Slot = Work(Who) ++ {Idle};\n"
                          "array[Slot] of var Slot: next; enum Turn = {Am, Pm};\n"
                          "constraint forall (t in Turn, s in index_set(next) where t = Pm /\\ "
                          "s != Idle) (next[s] != next[Idle]);");
    CHECK(declared_by(folder, {"m.mzn"}) ==
          Names{"next[Work(Ann)]", "next[Work(Bo)]", "next[Idle]"});
    CHECK(places_in(folder) ==
          Names{"m.mzn:3 t = Pm, s = Work(Ann)", "m.mzn:3 t = Pm, s = Work(Bo)"});
}

TEST_CASE("a loop that MiniZinc rewrites keeps each index's own enum", "[minizinc]") {
    CHECK(places_of("enum S = {Day, Night}; enum D = {Mon, Tue}; array[D, S] of var 0..3: x;\n"
                    "array[int] of var bool: b = [x[d, s] = 1 | s in S, d in {Tue}];\n"
                    "constraint b[1] xor b[2];") ==
          Names{"m.mzn:2 s = Day, d = Tue", "m.mzn:2 s = Night, d = Tue", "m.mzn:3"});
}

TEST_CASE("records and tuples name their fields, at any depth", "[minizinc]") {
    if (minizinc_is_before(7)) {
        return;
    }
    Workspace folder;
    CHECK(declared_by(folder, {model("records.mzn")}) ==
          Names{"box[1].w", "box[1].h", "box[2].w", "box[2].h", "at.1", "at.2"});

    folder.write("m.mzn", "enum Who = {Ann, Bo};\n"
                          "type Desk = record(array[Who] of var Who: mate, tuple(var 1..2, var opt "
                          "Who): spare);\narray[5..5] of Desk: desk;\n"
                          "constraint desk[5].mate[Ann] != desk[5].mate[Bo];");
    CHECK(declared_by(folder, {"m.mzn"}) == Names{"desk[5].mate[Ann]", "desk[5].mate[Bo]",
                                                  "desk[5].spare.1", "desk[5].spare.2",
                                                  "occurs(desk[5].spare.2)"});
    CHECK_THAT(folder.text({"dump", "t.cptrace"}), Contains("desk[5].mate[Bo] in {Ann, Bo}"));
}

TEST_CASE("conflict widens the domains behind aliases and in records", "[minizinc]") {
    if (minizinc_is_before(7)) {
        return;
    }
    const Json conflict = Workspace().json({"conflict", model("alias_conflict.mzn")});
    Names helping;
    for (const Json& domain : conflict["domains"]) {
        CHECK(domain["widening_helps"] == true);
        helping.insert(domain["name"].get<std::string>());
    }
    CHECK(helping == Names{"a", "b", "r"});
}

TEST_CASE("named arguments keep their lines, in why and in conflict", "[minizinc]") {
    if (minizinc_is_before(10)) {
        return;
    }
    Workspace folder;
    folder.write("m.mzn",
                 "predicate apart(var int: early, var int: late, int: gap) = early + gap "
                 "<= late;\narray[1..3] of var 0..4: t;\n"
                 "constraint forall (i in 1..2) (apart(late: t[i + 1], gap: 2, early: t[i]));\n"
                 "constraint apart(gap: 1, early: t[2], late: t[1]);");
    const Json conflict = folder.json({"conflict", "m.mzn"});
    CHECK(conflict["lines"] == Json{3, 4});
    CHECK(conflict["constraints"][0]["instances"][0]["indices"] == "i = 1");
    folder.text({"record", "m.mzn", "-o", "t.cptrace"});
    CHECK(places_in(folder) == Names{"m.mzn:3 i = 1", "m.mzn:3 i = 2", "m.mzn:4"});
    CHECK(folder.json({"why", "t.cptrace", "--node", "0"})["lines"] == Json{3, 4});
}

TEST_CASE("data from a parameter file gives the indices, however cptrace is started",
          "[minizinc]") {
    const Workspace folder;
    const Arguments files{model("zero_based.mzn"), model("zero_based.mpc")};
    CHECK(declared_by(folder, files) == Names{"v[0]", "v[1]", "v[2]"});

    // The MiniZinc that starts cptrace comes before any other.
    const Outcome outcome =
        folder.run({"CPTRACE_MINIZINC=/nowhere", "minizinc", "--solver", built("cptrace.msc"),
                    "--trace", "t.cptrace", files[0], "--param-file-no-push", files[1]});
    CAPTURE(outcome.errors);
    CHECK(outcome.exit_code == 0);
    CHECK(declared_in(folder) == Names{"v[0]", "v[1]", "v[2]"});
    CHECK(folder.json({"profile", "t.cptrace"})["rows"][0]["line"] == 4);
    CHECK(folder.json({"info", "t.cptrace"})["options"]["minizinc"] == minizinc_version());
}

TEST_CASE("a parameter file's paths are its own, and the command line comes first", "[minizinc]") {
    Workspace folder;
    folder.write("a b/m.mzn", "int: n; var 1..n: x;");
    folder.write("a b/d.dzn", "n = 5;");
    folder.write("a b/p.mpc", "\xEF\xBB\xBF{\"model\": \"m.mzn\", \"data\": [\"d.dzn\"],\r\n"
                              "\"num-solutions\": 3, \"-O\": 2, \"verbose\": true}");
    const Arguments record{"record", "a b/p.mpc", "-o", "t.cptrace"};
    CHECK(folder.json(record)["solutions"] == 3);
    CHECK(folder.json(record + Arguments{"-n", "4"})["solutions"] == 4);
    CHECK_THAT(folder.cptrace(record).errors, Contains("no effect here: --verbose"));
}

TEST_CASE("the optimisation level and the output mode go to MiniZinc", "[minizinc]") {
    Workspace folder;
    folder.write("m.mzn", "var 1..9: x; var 1..9: y;\nconstraint x + y = 17;\nconstraint x < y;\n"
                          "output [\"item\"];");
    const Arguments record{"record", "m.mzn", "-o", "t.cptrace"};
    for (const char* level : {"-O0", "-O1", "-O2", "-O3", "-O4", "-O5"}) {
        CAPTURE(level);
        const Json info = folder.json(record + Arguments{level, "--output-mode", "json"});
        CHECK(Json::parse(info["answer"].get<std::string>()) == Json{{"x", 8}, {"y", 9}});
        // From the third level on, MiniZinc propagates the model, which solves this one.
        CHECK((info["constraints"] == 0) == (level[2] >= '3'));
    }
    CHECK(folder.json(record + Arguments{"--output-mode", "dzn"})["answer"] == "x = 8;\ny = 9;\n");
}

TEST_CASE("missing data is reported once", "[minizinc]") {
    Workspace folder;
    const Outcome outcome =
        folder.cptrace({"run", folder.write("m.mzn", "int: n;\nint: m;\nenum E;\nvar n..m: x;")});
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors,
               Contains("m.mzn:1:1") && Contains("n, m, E have no value") && !Contains("m.mzn:2"));
}

TEST_CASE("an error inside a library names the user's line", "[minizinc]") {
    Workspace folder;
    // MiniZinc meets this one after it has left the constraint, and gives only the library's line.
    folder.write("lib/redefinitions.mzn", "");
    folder.write("lib/odd.mzn",
                 "predicate native(var int: x);\npredicate odd(var int: x) = native(x);");
    folder.write("m.mzn", "include \"odd.mzn\"; var 1..3: x; var bool: b;\nconstraint x > 1;\n"
                          "constraint b \\/ odd(x);\nconstraint x != 2 \\/ b;");
    CHECK_THAT(folder.cptrace({"run", "m.mzn", "-I", "lib"}).errors,
               Contains("m.mzn:3") && Contains("odd.mzn:2"));
    if (!minizinc_version().starts_with("2.6")) {
        const Outcome outcome = folder.cptrace({"run", model("on_restart.mzn")});
        CHECK(outcome.exit_code == 2);
        CHECK_THAT(outcome.errors, Contains("on_restart.mzn:4:"));
    }
}

TEST_CASE("a shortened chain of implications keeps its lines", "[minizinc]") {
    CHECK(places_of("array[1..2] of var bool: b; array[1..2] of var 1..5: x;\n"
                    "constraint forall (i in 1..2) (b[i] -> x[i] = 2 * i);\n"
                    "constraint b[1] -> (b[2] /\\ x[1] != x[2]);") ==
          Names{"m.mzn:2 i = 1", "m.mzn:2 i = 2", "m.mzn:3"});
}

TEST_CASE("a constraint that comes to define a variable keeps its own line", "[minizinc]") {
    CHECK(places_of("array[1..3] of var bool: bit;\nconstraint bit[1] xor bit[2];\n"
                    "constraint bit[2] xor bit[3];") == Names{"m.mzn:2", "m.mzn:3"});
}

TEST_CASE("an expression is charged to the line that uses it, not to one that asks its bounds",
          "[minizinc]") {
    CHECK(places_of("var 1..5: x; var 1..5: y; var 1..5: z;\nint: most = ub(x * y * z + x);\n"
                    "constraint x * y * z + x = most - 47;") == Names{"m.mzn:3"});
}

TEST_CASE("constraints have their lines where source paths would merge variables", "[minizinc]") {
    const std::string start = "var 0..9: y; var 0..9: z;\nconstraint y != z;\n";
    // With its paths MiniZinc makes another model of the first, and finds the second inconsistent.
    CHECK(places_of(start + "constraint sum(c in [2, 2, 5])(let { var 0..1: t } in c * t) = y;") ==
          Names{"m.mzn:2", "m.mzn:3"});
    CHECK(places_of(start + "constraint sum(c in [2, 2])(let { var 0..1: t } in c * t) = 2;\n"
                            "solve maximize y * z;") == Names{"m.mzn:2", "m.mzn:3", "m.mzn:4"});
}

TEST_CASE("a project with a stdlib.mzn of its own keeps its lines", "[minizinc]") {
    Workspace folder;
    folder.write("stdlib.mzn", "");
    folder.write("parts/m.mzn", "include \"rule.mzn\";\nvar 1..3: x; var 1..3: y;");
    folder.write("parts/rule.mzn", "\nconstraint x < y;");
    folder.text({"record", "parts/m.mzn", "-o", "t.cptrace"});
    const Json rows = folder.json({"profile", "t.cptrace"})["rows"];
    REQUIRE(rows.size() == 1);
    CHECK(rows[0].value("file", "") == "parts/rule.mzn");
    CHECK(rows[0].value("line", 0) == 2);
}

TEST_CASE("a half-reified global adds no file to the trace", "[minizinc]") {
    Workspace folder;
    folder.write("m.mzn", "include \"globals.mzn\"; array[1..3] of var 0..6: v; var bool: b;\n"
                          "constraint b -> alldifferent(v);");
    folder.text({"record", "m.mzn", "-o", "t.cptrace"});
    CHECK(folder.text({"sql", "t.cptrace", "--csv", "SELECT name FROM files WHERE NOT library"}) ==
          "name\nm.mzn\n");
}

} // namespace cptrace::test::versions_test
