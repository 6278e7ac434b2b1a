#include "support/catch.hpp"
#include "support/replay_oracle.hpp"

#include <cptrace/tracer/platform/text_file.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::test::zoom_test {

/// A weighted placement of 8 queens, with a set and a Boolean beside it.
std::string queens_with(const std::string& solve) {
    return "include \"alldifferent.mzn\"; include \"gecode.mzn\";\n"
           "array[1..8] of var 1..8: q; var set of 1..3: s; var bool: b;\n"
           "constraint alldifferent(q) /\\ alldifferent([q[i] + i | i in 1..8]);\n"
           "constraint forall (i, j in 1..8 where i < j) (q[i] - i != q[j] - j);\n"
           "constraint card(s) = 2 /\\ (b <-> q[1] in s);\n"
           "var int: cost = sum (i in 1..8) (i * i * q[i]) + 3 * b;\n"
           "solve " +
           solve + ";\n";
}

const Arguments searches{
    ":: int_search(q, input_order, indomain_min) minimize cost",
    ":: int_search(q, dom_w_deg, indomain_random) maximize cost",
    ":: int_search(q, random, indomain) minimize cost",
    (":: seq_search([set_search([s], input_order, indomain_min), int_search(q, first_fail, "
     "indomain_split)]) satisfy"),
    ":: int_search(q, dom_w_deg, indomain_random) :: restart_luby(3) minimize cost",
    (":: int_search(q, first_fail, indomain_random) :: restart_constant(5) :: "
     "relax_and_reconstruct(q, 50) minimize cost"),
    "minimize cost"};

TEST_CASE("a replay has the domains of a full recording, whatever the search") {
    const std::string search = GENERATE(from_range(searches));
    CAPTURE(search);
    Workspace folder;
    const Arguments record{"record", folder.write("m.mzn", queens_with(search)),
                           "-a",     "-r",
                           "7",      "--node-limit",
                           "400",    "-o"};
    folder.text(record + Arguments{"full.cptrace"});
    folder.text(record + Arguments{"search.cptrace", "--level", "search"});
    require_true_replays(folder, "search.cptrace", 25);
}

TEST_CASE("a replay finds variables that are searched under another name, or not printed") {
    const auto [search, flags] = GENERATE(
        std::pair{"minimize goal", Arguments{}}, std::pair{"minimize fixed", Arguments{}},
        std::pair{":: int_search([total], input_order, indomain_max) minimize y", Arguments{"-f"}},
        std::pair{":: restart_constant(2) :: relax_and_reconstruct([total], 50) minimize goal",
                  Arguments{}});
    CAPTURE(search);
    Workspace folder;
    folder.write("m.fzn", std::string(R"(
var 1..9: x :: output_var; var 1..9: y :: output_var; var 1..9: z :: var_is_introduced;
var 2..18: sum :: var_is_introduced :: is_defined_var;
var -99..99: cost :: var_is_introduced :: is_defined_var;
var 2..18: total :: var_is_introduced :: is_defined_var = sum;
var -99..99: goal :: var_is_introduced :: is_defined_var = cost;
var 3..3: fixed = 3;
constraint int_lin_eq([1, 1, -1], [x, y, sum], 0) :: defines_var(sum);
constraint int_lin_eq([-3, -2, -1, -1], [x, y, z, cost], 0) :: defines_var(cost);
constraint int_ne(x, y); constraint int_ne(y, z); constraint int_ne(x, z);
solve )") + search + ";");
    const Arguments record = Arguments{"record", "m.fzn", "--node-limit", "200"} + flags;
    folder.text(record + Arguments{"-o", "full.cptrace"});
    folder.text(record + Arguments{"-o", "search.cptrace", "--level", "search"});
    require_true_replays(folder, "search.cptrace", 40);
}

TEST_CASE("zoom gives a subtree the events that a full recording has") {
    const std::string search = GENERATE(searches[0], searches[2], searches[3]);
    Workspace folder;
    const Arguments record{"record", folder.write("m.mzn", queens_with(search)), "-a", "-o"};
    folder.text(record + Arguments{"full.cptrace"});
    folder.text(record + Arguments{"search.cptrace", "--level", "search"});
    const Json whole = folder.json({"zoom", "search.cptrace", "--node", "0", "-o", "z.cptrace"});
    CHECK(whole["events"] == folder.json({"info", "full.cptrace"})["events"]);
    // Whether a run ends in entail or in suspend can depend on where Gecode's memory blocks end.
    const Arguments dump{"dump", "--port",
                         "post,awake,reduce,reject,choice-point,back-to,solution,failure"};
    CHECK((folder.text(dump + Arguments{"z.cptrace"}) ==
           folder.text(dump + Arguments{"full.cptrace"})));

    const Json choices = folder.json(
        {"sql", "search.cptrace", "SELECT max(node) FROM nodes WHERE depth = 2 AND children > 1"});
    const std::string node = choices["rows"][0][0].dump();
    folder.text({"zoom", "search.cptrace", "--node", node, "-o", "z.cptrace"});
    CHECK(folder.json({"check", "z.cptrace"})["violation_count"] == 0);
    const auto counts = [&](const std::string& trace) {
        std::map<int, std::array<Json, 3>> lines;
        const Json profile = folder.json({"profile", trace, "--node", node});
        for (const Json& row : profile["rows"]) {
            lines[row.value("line", 0)] = {row["wakeups"], row["reductions"], row["failures"]};
        }
        return lines;
    };
    CHECK(counts("z.cptrace") == counts("full.cptrace"));
}

TEST_CASE("state and why replay unasked, also past the greatest size") {
    Workspace folder;
    const Arguments record{"record", example("queens.mzn"), "-Dn=8", "-a", "-o"};
    folder.text(record + Arguments{"full.cptrace"});
    const std::string failure =
        folder
            .json({"sql", "full.cptrace",
                   "SELECT max(node) FROM nodes WHERE kind = 'failure'"})["rows"][0][0]
            .dump();
    const Json expected = folder.json({"why", "full.cptrace", "--node", failure});
    CHECK(expected["replayed"] == false);
    for (const Arguments& thinning :
         {Arguments{"--level", "search"}, Arguments{"--max-size", "0"}}) {
        folder.text(record + Arguments{"t.cptrace"} + thinning);
        const Json why = folder.json({"why", "t.cptrace", "--node", failure});
        CHECK(why["replayed"] == true);
        CHECK(why["text"] == expected["text"]);
        CHECK(why["step_count"] == expected["step_count"]);
        CHECK(folder.json({"state", "t.cptrace", "--node", failure})["variables"] ==
              folder.json({"state", "full.cptrace", "--node", failure})["variables"]);
    }
}

TEST_CASE("a trace from another version of Gecode replays") {
    Workspace folder;
    std::string trace = read_file(source("tests/golden/queens-1.jsonl"), UINT32_MAX);
    folder.write("t.jsonl", trace.replace(trace.find("6.2.0"), 5, "6.0.1"));
    const Json recorded = folder.json({"info", "t.jsonl"});
    REQUIRE(recorded["solver_version"] == "6.0.1");
    const Json replayed = folder.json({"zoom", "t.jsonl", "--node", "0", "-o", "z.cptrace"});
    for (const char* count : {"nodes", "failures", "solutions"}) {
        CHECK(replayed[count] == recorded[count]);
    }
}

TEST_CASE("a replay that parts from the recorded tree says so, and shows nothing") {
    Workspace folder;
    folder.write(
        "m.fzn",
        "var 1..3: x :: output_var; var 1..3: y :: output_var; var 1..3: z :: output_var;\n"
        "constraint int_ne(x, y); constraint int_ne(y, z); constraint int_ne(x, z);\n"
        "constraint int_lin_eq([1, 1], [x, y], 5);\nsolve satisfy;\n");
    folder.text({"record", "m.fzn", "-a", "--level", "search", "-o", "t.jsonl"});
    std::string trace = folder.read("t.jsonl");
    const std::size_t at = trace.find("[x, y], 5)");
    REQUIRE(at != std::string::npos);
    folder.write("t.jsonl", trace.replace(at, 10, "[x, y], 6)"));
    folder.write("z.cptrace", "earlier");
    for (const Arguments& command : {Arguments{"zoom", "t.jsonl", "--node", "0", "-o", "z.cptrace"},
                                     Arguments{"state", "t.jsonl", "--node", "2"}}) {
        const Outcome outcome = folder.cptrace(command);
        CHECK(outcome.exit_code == 2);
        CHECK(outcome.output.empty());
        CHECK_THAT(outcome.errors, Contains("parts from the recorded search"));
    }
    CHECK(folder.read("z.cptrace") == "earlier");
}

TEST_CASE(
    "a parallel search has the answers of a sequential one, in one tree that can be replayed") {
    const std::string search =
        GENERATE(searches[0], searches[2], searches[3], searches[4], searches[6]);
    CAPTURE(search);
    Workspace folder;
    const Arguments record{"record", folder.write("m.mzn", queens_with(search)), "-a", "-o",
                           "t.cptrace"};
    const Json alone = folder.json(record);
    const Json several = folder.json(record + Arguments{"-p", "3"});
    CHECK(several["level"] == "search");
    CHECK(several["status"] == alone["status"]);
    CHECK(several["objective"] == alone["objective"]);
    if (alone["objective"].is_null()) {
        CHECK(several["solutions"] == alone["solutions"]);
        CHECK(several["nodes"] == alone["nodes"]);
    }
    CHECK(folder.json({"check", "t.cptrace"})["violation_count"] == 0);
    if (search != searches[4]) {
        const Json unfinished = folder.json({"sql", "t.cptrace",
                                             "SELECT count(*) FROM nodes a WHERE children != "
                                             "(SELECT count(*) FROM nodes WHERE parent = a.node)"});
        CHECK(unfinished["rows"][0][0] == 0);
        CHECK(folder.json({"zoom", "t.cptrace", "--node", "0", "-o", "z.cptrace"})["nodes"] ==
              several["nodes"]);
        CHECK(folder.json({"check", "z.cptrace"})["violation_count"] == 0);
    }
}

TEST_CASE("the workers of a parallel search share the work, and stop at a limit") {
    const Workspace folder;
    const Arguments record{"record", example("queens.mzn"), "-Dn=11", "-p", "2", "-o", "t.cptrace"};
    // OEIS A000170.
    CHECK(folder.json(record + Arguments{"-a"})["solutions"] == 2680);
    CHECK(folder.json({"sql", "t.cptrace",
                       "SELECT count(DISTINCT worker) FROM events"})["rows"][0][0] == 2);
    const Json some = folder.json(record + Arguments{"-n", "100"});
    CHECK(some["solutions"] == 100);
    CHECK(some["stopped_by"] == "solution-limit");
    const Json cut = folder.json({"record", example("queens.mzn"), "-Dn=20", "-p", "2", "-a",
                                  "--node-limit", "500", "-o", "t.cptrace"});
    CHECK(cut["stopped_by"] == "node-limit");
    CHECK(cut["nodes"] > 500);
    CHECK(folder.json({"check", "t.cptrace"})["violation_count"] == 0);
}

TEST_CASE("a long trace has the same profile in halves as in one pass") {
    const Workspace folder;
    const Json run = folder.json({"run", example("queens.mzn"), "-Dn=14", "-a", "--node-limit",
                                  "40000", "--no-report", "-o", "t.cptrace"});
    REQUIRE(run["events"] > 2'200'000);
    const Json halves = folder.json({"profile", "t.cptrace"});
    CHECK(halves["time"]["samples"] == run["time"]["samples"]);
    REQUIRE(halves["rows"].size() == run["rows"].size());
    for (std::size_t row = 0; row < run["rows"].size(); ++row) {
        for (const char* count :
             {"line", "wakeups", "useful_wakeups", "reductions", "values_removed", "failures"}) {
            CHECK(halves["rows"][row][count] == run["rows"][row][count]);
        }
    }
}

} // namespace cptrace::test::zoom_test
