#include "support/catch.hpp"
#include "support/random.hpp"
#include "support/script.hpp"
#include "support/workspace.hpp"

#include <cptrace/analyzers/profile/profiler.hpp>
#include <cptrace/tracer/carriers.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::test::profile_test {

std::vector<int> counts(const Json& row) {
    return {row["wakeups"], row["useful_wakeups"], row["reductions"], row["values_removed"],
            row["failures"]};
}

TEST_CASE("a profile counts each kind of work, and leaves the tracer's time out") {
    StoredTrace trace;
    fill_from_script(trace,
                     "post a; reduce a x 3; suspend a; post b; suspend b; choice-point n0; "
                     "awake a; reduce a x 1; reduce a y 1..2; suspend a; "
                     "awake b y; suspend b; awake a; suspend a; awake b y; reject b; failure n1");
    trace.header.sampled = true;
    trace.samples = {{12, Activity::propagation, ConstraintId{0}, 100},
                     {13, Activity::tracing, ConstraintId{0}, 5000},
                     {16, Activity::propagation, ConstraintId{1}, 600},
                     {21, Activity::search, ConstraintId::none, 50},
                     {21, Activity::copying, ConstraintId::none, 250}};
    const Workspace folder;
    trace.save(folder.path("t.cptrace"));

    const Json profile = folder.json({"profile", "t.cptrace"});
    const Json& rows = profile["rows"];
    CHECK(rows[0]["line"] == 2);
    CHECK(rows[0]["time_share"] == Approx(0.6));
    CHECK(rows[0]["seconds_per_wakeup"] == Approx(300e-6));
    CHECK(counts(rows[0]) == std::vector{2, 1, 0, 0, 1});
    CHECK(rows[1]["line"] == 1);
    CHECK(rows[1]["time_share"] == Approx(0.1));
    CHECK(counts(rows[1]) == std::vector{2, 1, 3, 4, 0});
    CHECK(profile["time"]["search_share"] == Approx(0.05));
    CHECK(profile["time"]["copying_share"] == Approx(0.25));

    const Json by_variable = folder.json({"profile", "t.cptrace", "--by", "variable"})["rows"];
    CHECK(by_variable[0]["name"] == "y");
    CHECK(counts(by_variable[0]) == std::vector{3, 1, 1, 2, 1});
    CHECK(folder.json({"profile", "t.cptrace", "--by", "kind"})["rows"][0]["name"] == "b");
    CHECK(folder.json({"profile", "t.cptrace", "--by", "constraint"})["rows"][0]["name"] ==
          "b(y, z)");
    CHECK_THAT(folder.text({"profile", "t.cptrace"}),
               Contains("60.0%") && Contains("constraint b(y, z);") && Contains("25.0% copying"));
}

TEST_CASE("a share is within its margin of the truth in about 19 samplings of 20") {
    StoredTrace trace;
    fill_from_script(trace, "post a; suspend a; post b; suspend b; solution n0");
    trace.header.sampled = true;
    const Workspace folder;
    trace.save(folder.path("t.cptrace"));
    const auto source = open_trace(folder.path("t.cptrace"));
    REQUIRE(source->index() != nullptr);
    Random random(1);
    int within = 0;
    for (int round = 0; round < 1000; ++round) {
        trace.samples.clear();
        for (int i = 0; i < 400; ++i) {
            trace.samples.push_back({0, Activity::propagation,
                                     ConstraintId{random.one_in(4) ? 1U : 0U},
                                     random.one_in(3) ? 1000U : 50U});
        }
        Profiler profiler(*source, Grouping::line);
        profiler.consume({.samples = trace.samples});
        const Profile profile = profiler.result();
        const double share = profile.rows.at(0).time_share;
        within += std::abs(share - 0.75) <= profile.margin(share) ? 1 : 0;
    }
    CHECK(within == Approx(950).margin(25));

    // Of 400 equal samples, 300: 2 * sqrt(0.75 * 0.25 / 400) is 0.0433.
    trace.samples.assign(300, {0, Activity::propagation, ConstraintId{0}, 100});
    trace.samples.resize(400, {0, Activity::search, ConstraintId::none, 100});
    trace.save(folder.path("t.cptrace"));
    CHECK_THAT(folder.text({"profile", "t.cptrace"}), Contains("off by 4.3 points"));
}

TEST_CASE("a profile says what copying is when it takes most of the time") {
    const std::size_t copying = GENERATE(150, 250);
    StoredTrace trace;
    fill_from_script(trace, "post a; suspend a; solution n0");
    trace.header.sampled = true;
    trace.samples.assign(copying, {0, Activity::copying, ConstraintId::none, 100});
    trace.samples.resize(400, {0, Activity::propagation, ConstraintId{0}, 100});
    const Workspace folder;
    trace.save(folder.path("t.cptrace"));
    CHECK(Contains("Copying is").match(folder.text({"profile", "t.cptrace"})) == (copying > 200));
}

TEST_CASE("a dear propagator that seldom runs ranks above a cheap one that often runs") {
    Workspace folder;
    folder.write("m.mzn", R"(include "globals.mzn";
array [1..10] of var 1..10: q; array [1..200] of var 1..250: x;
constraint forall (i, j in 1..10 where i < j) (q[i] != q[j] /\ q[i] + i != q[j] + j);
constraint alldifferent(q ++ x) :: domain;
constraint (q[9] + q[10]) mod 2 = 0 /\ (q[9] - q[10] + 21) mod 2 = 0;
solve :: int_search(q, input_order, indomain_min) satisfy;
)");
    const Json rows = folder.json({"run", "m.mzn", "--node-limit", "1000"})["rows"];
    const auto cheap =
        std::find_if(rows.begin(), rows.end(), [](const Json& row) { return row["line"] == 3; });
    CHECK(rows[0]["line"] == 4);
    CHECK(cheap->at("wakeups") > 2 * rows[0]["wakeups"].get<int>());
}

TEST_CASE("the search level has a profile of time alone, and the level none says what to do") {
    const Workspace folder;
    const Arguments record{"record",   example("jobshop.mzn"), "--node-limit", "5000", "-o",
                           "t.cptrace"};
    folder.text(record + Arguments{"--level", "search"});
    const Json first = folder.json({"profile", "t.cptrace"})["rows"][0];
    CHECK(first["name"] == "one job per machine");
    CHECK(first["wakeups"].is_null());

    folder.text(record + Arguments{"--level", "none"});
    const Outcome refused = folder.cptrace({"profile", "t.cptrace"});
    CHECK(refused.exit_code == 2);
    CHECK_THAT(refused.errors, Contains("t.cptrace") && Contains("--level full"));
}

} // namespace cptrace::test::profile_test
