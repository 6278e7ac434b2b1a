#include "support/catch.hpp"
#include "support/script.hpp"
#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

namespace cptrace::test::export_test {

void fill(StoredTrace& trace) {
    fill_from_script(trace,
                     "post a; suspend a; choice-point n0; choice-point n1; awake a; reject a; "
                     "failure n2; back-to n1; failure n3; back-to n0; solution n4");
    trace.header.sampled = true;
    trace.samples = {{8, Activity::propagation, ConstraintId{0}, 800},
                     {8, Activity::tracing, ConstraintId::none, 5000},
                     {12, Activity::propagation, ConstraintId{1}, 40},
                     {16, Activity::copying, ConstraintId::none, 400}};
}

TEST_CASE("folded stacks are the line, the predicate and the constraint, with microseconds") {
    StoredTrace trace;
    fill(trace);
    trace.catalog.constraints[1].text = "b(y;\nz)";
    const Workspace folder;
    trace.save(folder.path("t.cptrace"));
    folder.text({"convert", "t.cptrace", "t.folded"});
    CHECK(folder.read("t.folded") ==
          "(copying) 400\nmodel.mzn:1;a;a(x, y) 800\nmodel.mzn:2;b;b(y, z) 40\n");
}

TEST_CASE("a Chrome trace has a slice for each subtree, in the solver's own time") {
    StoredTrace trace;
    fill(trace);
    const Workspace folder;
    trace.save(folder.path("t.cptrace"));
    const auto slices = [&](const Arguments& more) {
        const Json chrome = Json::parse(
            folder.text(Arguments{"convert", "t.cptrace", "-", "--to", "chrome"} + more));
        std::vector<std::vector<double>> found;
        for (const Json& entry : chrome["traceEvents"]) {
            if (entry["ph"] == "X") {
                found.push_back(
                    {entry["args"]["node"], entry["args"]["nodes"], entry["ts"], entry["dur"]});
            }
        }
        return found;
    };
    using Slices = std::vector<std::vector<double>>;
    CHECK(slices({}) == Slices{{0, 5, 0, 1240},
                               {1, 3, 800, 240},
                               {2, 1, 810, 30},
                               {3, 1, 840, 200},
                               {4, 1, 1040, 200}});
    CHECK(slices({"--limit", "2"}) == Slices{{0, 5, 0, 1240}, {1, 3, 800, 240}});

    trace.samples.resize(1);
    trace.save(folder.path("t.cptrace"));
    CHECK(slices({}).back() == std::vector<double>{4, 1, 803, 1});
}

TEST_CASE("CSV loads in sqlite3, and a name that begins like a formula stays text") {
    StoredTrace trace;
    fill(trace);
    trace.catalog.variables[0].name = "=cmd|' /C calc'!A0";
    trace.catalog.variables[1].name = "-y";
    trace.catalog.variables[2].name = "say \"a,b\"\nnow";
    trace.catalog.variables[3].name = " @w";
    const Workspace folder;
    trace.save(folder.path("t.cptrace"));
    folder.text({"convert", "t.cptrace", "my tables/", "--run", "+1"});
    const auto loaded = [&](const std::string& table, const std::string& query) {
        return folder
            .run({"sqlite3", ":memory:", ".import --csv 'my tables/" + table + ".csv' t", query})
            .output;
    };
    CHECK(loaded("variables", "SELECT name FROM t") ==
          "'=cmd|' /C calc'!A0\n'-y\nsay \"a,b\"\nnow\n' @w\n");
    folder.text({"convert", "t.cptrace", "my tables/scopes.csv"});
    CHECK(loaded("scopes", "SELECT count(variable_id) FROM t") == "5\n");
    CHECK(loaded("events", "SELECT run, count(*) FROM t") == "'+1|16\n");
    CHECK(folder.text({"sql", "t.cptrace", "--csv", "SELECT -1 AS '=a', '-1' b, NULL c, '' d"}) ==
          "\"'=a\",b,c,d\n-1,\"'-1\",,\"\"\n");
}

} // namespace cptrace::test::export_test
