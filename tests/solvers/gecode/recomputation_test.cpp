#include "support/catch.hpp"
#include "support/gecode_oracle.hpp"
#include "support/limits.hpp"
#include "support/path_oracle.hpp"
#include "support/random_model.hpp"
#include "support/replay_oracle.hpp"

#include <nlohmann/json.hpp>

namespace cptrace::test::recomputation_test {

/// A job shop, whose propagators depend on the order in which they run.
std::string shop_with(const std::string& solve) {
    return R"(include "disjunctive.mzn"; include "cumulative.mzn";
        array[1..4, 1..4] of int: d = array2d(1..4, 1..4, [1 + (i * 7 + j * j * 3) mod 5 | i, j in 1..4]);
        array[1..4, 1..4] of var 0..40: s; var 0..45: span;
        constraint forall (i in 1..4, j in 1..3) (s[i, j] + d[i, j] <= s[i, j + 1]);
        constraint forall (i in 1..4) (s[i, 4] + d[i, 4] <= span);
        constraint forall (m in 0..3) (disjunctive([s[i, j] | i, j in 1..4 where (i + j) mod 4 = m],
                                                   [d[i, j] | i, j in 1..4 where (i + j) mod 4 = m]));
        constraint cumulative(array1d(s), array1d(d), [1 + k mod 3 | k in 1..16], 5);
        solve )" +
           solve + ";\n";
}

void require_true_trace(const Workspace& folder) {
    require_true_states(folder, 10);
    require_true_replays(folder, "less.cptrace", 10);
    WhyTally tally;
    require_sound_answers(folder, 10, tally);
}

TEST_CASE("a search that recomputes visits Gecode's nodes, and its states and reasons hold") {
    const std::string choices =
        GENERATE("smallest, indomain_min", "first_fail, indomain", "input_order, indomain_split");
    CAPTURE(choices);
    Workspace folder;
    folder.write("m.mzn",
                 shop_with(":: seq_search([int_search(array1d(s), " + choices +
                           "), int_search([span], input_order, indomain_min)]) minimize span"));
    const Json info = compare_with_gecode(folder, {{"m.mzn"}, false, 600, 5});
    CHECK(info["statistics"]["recomputations"] > 20);
    CHECK_THAT(info["notes"].dump(), Contains("recomputed"));
    // The repeated runs are neither counted nor emitted, and the trace kept its level.
    CHECK(info["ports"]["awake"] == info["statistics"]["propagations"]);
    require_true_trace(folder);
}

TEST_CASE("recomputation with restarts gives the same tree at each level, and replays") {
    const std::string more = GENERATE("", ":: relax_and_reconstruct(array1d(s), 50)");
    Workspace folder;
    folder.write("m.mzn", shop_with(":: int_search(array1d(s), dom_w_deg, indomain_random) "
                                    ":: restart_luby(5) " +
                                    more + " minimize span"));
    const Arguments record{"record", "m.mzn", "--copy-distance", "4", "--node-limit", "600", "-o"};
    CHECK(folder.json(record + Arguments{"full.cptrace"})["statistics"]["recomputations"] > 20);
    folder.text(record + Arguments{"less.cptrace", "--level", "search"});
    CHECK(folder.json({"check", "full.cptrace"})["violation_count"] == 0);
    CHECK(folder.json({"diff", "full.cptrace", "less.cptrace"})["same_tree"] == true);
    require_true_replays(folder, "less.cptrace", 20);

    // A replay of the first dive recomputes in the same places, so it has the same events.
    const Json zoomed = folder.json({"zoom", "less.cptrace", "--node", "0", "-o", "z.cptrace"});
    const Json recorded = folder.json({"tree", "full.cptrace", "--node", "0"});
    CHECK(zoomed["ports"]["reduce"] == recorded["summary"]["ports"]["reduce"]);
}

TEST_CASE("a recomputed state of a random model is the one that was recorded") {
    std::uint64_t recomputations = 0;
    for (std::uint64_t seed = 1; seed <= 40; ++seed) {
        CAPTURE(seed);
        Workspace folder;
        const Json info =
            folder.json({"record", folder.write("m.fzn", random_flatzinc(seed)), "-a", "-o",
                         "t.cptrace", "--node-limit", "300", "--copy-distance", "6"});
        recomputations += info["statistics"]["recomputations"].get<std::uint64_t>();
        CHECK(info["ports"]["level"] == 0);
        CHECK(folder.json({"check", "t.cptrace"})["violation_count"] == 0);
    }
    CHECK(recomputations > 100);
}

TEST_CASE("workers that recompute find every solution") {
    // OEIS A000170.
    CHECK(Workspace().json({"record", example("queens.mzn"), "-Dn=10", "-a", "-p", "2",
                            "--copy-distance", "4", "-o", "t.cptrace"})["solutions"] == 724);
}

TEST_CASE("a deep search recomputes by itself, and a shallow one does not") {
    const Workspace folder;
    const Json deep = folder.json({"record", cost_case("deep.mzn"), "-o", "t.cptrace"});
    CHECK(deep["status"] == "satisfiable");
    CHECK(deep["checked"] == "confirmed");
    // Gecode's own engine keeps a copy at one choice point in eight.
    CHECK(deep["statistics"]["uncopied_nodes"] >= 9000 * 7 / 8);
    const Json state = folder.json({"state", "t.cptrace", "--node", "4000"});
    CHECK(state["variables"][3999]["domain"] == Json::parse("[[1, 1]]"));
    CHECK(state["variables"][4000]["domain"] == Json::parse("[[0, 0], [2, 2]]"));

    const Json shallow =
        folder.json({"record", example("queens.mzn"), "-Dn=10", "-a", "-o", "t.cptrace"});
    CHECK(shallow["statistics"]["uncopied_nodes"] == 0);
}

/// Line 3 and line 4 keep propagators alive that never run, and line 4 three times as many.
constexpr const char* idle_lines = R"(array[1..12] of var 1..12: q; array[1..200] of var 1..9999: y;
    constraint forall (i, j in 1..12 where i < j) (q[i] != q[j] /\ q[i] + i != q[j] + j /\ q[i] - i != q[j] - j);
    constraint forall (i in 1..200, k in 1..5) (y[i] != y[(i + k) mod 200 + 1] + k);
    constraint forall (i in 1..200, k in 6..20) (y[i] != y[(i + k) mod 200 + 1] + k);
    constraint sum(q) != 78;
    solve :: int_search(q, input_order, indomain_min) satisfy;)";

TEST_CASE("copying is charged to the lines that keep the state alive") {
    Workspace folder;
    const Json profile = folder.json({"run", folder.write("m.mzn", idle_lines), "--node-limit",
                                      "20000", "--level", "search", "--no-report"});
    std::map<int, double> shares;
    double charged = 0;
    for (const Json& row : profile["rows"]) {
        charged += shares[row["line"]] = row["copying_share"];
    }
    const double copying = profile["time"]["copying_share"];
    CHECK(charged <= copying + 1e-9);
    // Of 4,200 propagators of one size, they have 1,000 and 3,000.
    CHECK(shares[3] / copying == Approx(1000.0 / 4200).margin(0.1));
    CHECK(shares[4] / copying == Approx(3000.0 / 4200).margin(0.1));
    CHECK_THAT(folder.text({"profile", "m.cptrace"}), Contains("Copying by line, estimated"));
    CHECK(folder
              .json({"profile",
                     source("tests/golden/queens-1.0.cptrace")})["rows"][0]["copying_share"]
              .is_null());
}

} // namespace cptrace::test::recomputation_test
