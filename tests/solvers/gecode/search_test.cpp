#include "support/catch.hpp"
#include "support/gecode_oracle.hpp"

#include <gecode/support/config.hpp>
#include <nlohmann/json.hpp>

namespace cptrace::test::search_test {

/// Queens, with a cost to minimise.
constexpr const char* queens = R"(include "globals.mzn"; include "gecode.mzn";
array [1..7] of var 1..7: q;
var int: cost :: add_to_output = sum (i in 1..7) (((i * i) mod 5 + 1) * q[i]);
constraint alldifferent(q);
constraint forall (i, j in 1..7 where i < j) (abs(q[i] - q[j]) != j - i);
)";

Json compare(const std::string& model, bool all_solutions = false, std::uint64_t node_limit = 0) {
    Workspace folder;
    CAPTURE(model);
    return compare_with_gecode(folder, {{folder.write("m.mzn", model)}, all_solutions, node_limit});
}

TEST_CASE("each integer heuristic searches and propagates as fzn-gecode does") {
    const std::string heuristic = GENERATE(
        "input_order, indomain_min", "first_fail, indomain_max", "anti_first_fail, indomain_median",
        "smallest, indomain_split", "largest, indomain_reverse_split", "occurrence, indomain",
        "dom_w_deg, indomain_min", "max_regret, indomain_random",
        "most_constrained, indomain_middle", "random, indomain_interval",
        "action_size_max, indomain_min");
    const Json info =
        compare(queens + ("solve :: int_search(q, " + heuristic + ") satisfy;"), true);
    // OEIS A000170.
    CHECK(info["solutions"] == 40);
    CHECK(info["statistics"]["propagations"] == info["gecode_propagations"]);
}

TEST_CASE("optimisation searches as fzn-gecode does, with restarts too") {
    const std::string search =
        GENERATE("", ":: int_search(q, input_order, indomain)",
                 ":: int_search(q, first_fail, indomain_split)",
                 ":: int_search(q, dom_w_deg, indomain_random) :: restart_luby(3)",
                 ":: int_search(q, dom_w_deg, indomain_min) :: restart_geometric(1.5, 2)",
                 ":: int_search(q, random, indomain_min) :: restart_linear(4)",
                 ":: seq_search([int_search(q[1..3], smallest, indomain_max), "
                 "bool_search([q[4] < 4, q[5] < q[6]], input_order, indomain_max)])");
    // Debian 13's fzn-gecode is later than its library, and has another linear sequence.
    if (search.find("restart_linear") != std::string::npos) {
        const Outcome help = Workspace().run({"fzn-gecode", "-help"});
        if ((help.output + help.errors).find("Version: " GECODE_VERSION) == std::string::npos) {
            return;
        }
    }
    const Json info = compare(queens + ("solve " + search + " minimize cost;"));
    CHECK(info["status"] == "optimal");
    CHECK((info["ports"]["restart"] > 0) == (search.find("restart") != std::string::npos));
}

TEST_CASE("large neighbourhood search searches as fzn-gecode does") {
    const Json info = compare(
        queens +
            std::string("solve :: int_search(q, input_order, indomain_min) "
                        ":: restart_constant(5) :: relax_and_reconstruct(q, 30) minimize cost;"),
        false, 400);
    CHECK(info["ports"]["restart"] > 10);
}

TEST_CASE("the examples, with their sets and floats, search as fzn-gecode does") {
    const std::string name = GENERATE("bridge", "jobshop", "roster", "sorted", "tank", "teams");
    Workspace folder;
    CAPTURE(name);
    CHECK(compare_with_gecode(folder, {{example(name + ".mzn")}, false, 3000})["solutions"] > 0);
}

TEST_CASE("the nested search over introduced variables leaves no events") {
    const Json info = compare(R"(var 1..4: x;
        constraint let { array [1..3] of var 1..4: y } in
            forall (i, j in 1..3 where i < j) (y[i] != y[j]) /\ forall (i in 1..3) (y[i] <= x);
        constraint let { array [1..3] of var 0..1: z } in
            forall (i, j in 1..3 where i < j) (z[i] != z[j] \/ x = 4);
        solve satisfy;)",
                              true);
    CHECK(info["solutions"] == 1);
    CHECK(info["statistics"]["completion_nodes"] > 0);
}

TEST_CASE("a failure before any search is the trace's one node, and a note says so") {
    const Json info =
        compare("var 1..9: x; var 1..9: y; constraint x < y /\\ y < x; solve satisfy;");
    CHECK(info["status"] == "unsatisfiable");
    CHECK(info["nodes"] == 1);
    CHECK_THAT(info["notes"].dump(), Contains("Gecode counts none"));
}

TEST_CASE("a table with one variable in two columns accepts only rows that agree") {
    Workspace folder;
    folder.write("m.fzn", "var 1..3: x :: output_var; var 1..3: y; var 1..3: z :: output_var;"
                          "constraint gecode_table_int([x, y, z], [1,2,1, 2,1,1, 3,3,2, 1,3,3]);"
                          "constraint int_eq(x, y); solve satisfy;");
    CHECK(folder.text({"record", "m.fzn", "-a", "-o", "t.cptrace"}) ==
          "x = 3;\nz = 2;\n----------\n==========\n");
}

} // namespace cptrace::test::search_test
