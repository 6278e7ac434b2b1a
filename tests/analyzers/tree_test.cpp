#include "support/catch.hpp"
#include "support/random_search.hpp"
#include "support/script.hpp"
#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

namespace cptrace::test::tree_test {

Json tree_of(const std::string& script, const Arguments& options = {}) {
    StoredTrace trace;
    fill_from_script(trace, script);
    const Workspace folder;
    trace.save(folder.path("t.cptrace"));
    return folder.json(Arguments{"tree", "t.cptrace"} + options);
}

TEST_CASE("the tree of any search has the nodes that the search made") {
    const unsigned seed = GENERATE(range(0U, 6U));
    const bool depth_first = GENERATE(true, false);
    StoredTrace trace;
    const std::vector<SearchedNode> made = fill_with_search(trace, seed, depth_first);
    const Workspace folder;
    save_in_small_chunks(trace, folder.path("t.cptrace"));

    std::vector<std::uint64_t> sizes(made.size());
    for (std::size_t i = 0; i < made.size(); ++i) {
        for (std::size_t at = i; at != SIZE_MAX && made[i].kind != Port::skipped;
             at = made[at].parent) {
            ++sizes[at];
        }
    }
    const Json nodes = folder.json({"tree", "t.cptrace"})["nodes"];
    REQUIRE(nodes.size() == made.size());
    for (std::size_t i = 0; i < made.size(); ++i) {
        const SearchedNode& node = made[i];
        Json ports;
        for (EventNumber event = node.first_event; event <= node.event; ++event) {
            Json& count = ports[std::string(name(trace.events[event].port))];
            count = count.is_null() ? 1 : count.get<int>() + 1;
        }
        Json expected = nodes[i];
        expected.update(
            {{"id", number(node.id)},
             {"parent", node.parent == SIZE_MAX ? Json() : Json(number(made[node.parent].id))},
             {"kind", name(node.kind)},
             {"label", node.label},
             {"depth", node.depth},
             {"size", sizes[i]},
             {"ports", ports}});
        REQUIRE(nodes[i] == expected);
    }
}

TEST_CASE("a trace with no back-to is a line") {
    const Json tree = tree_of("choice-point n0; failure n1; choice-point n2; solution n3");
    for (int i = 1; i < 4; ++i) {
        CHECK(tree["nodes"][i]["parent"] == i - 1);
    }
}

TEST_CASE("the effort is split at the best solution") {
    const Json summary =
        tree_of("choice-point n0; failure n1; back-to n0; solution n2; back-to n0; "
                "choice-point n3; failure n4; back-to n3; failure n5")["summary"];
    CHECK(summary["to_best"]["nodes"] == 3);
    CHECK(summary["after_best"]["nodes"] == 3);
    CHECK(summary["after_best"]["failures"] == 2);
    CHECK(summary["depths"][1]["nodes"] == 3);
    CHECK(summary["depths"][2]["failures"] == 2);
}

TEST_CASE("repeated subtrees are ranked by the nodes that they waste") {
    // Whichever of its 4 values `idle` takes, the pigeons then fail in the same way.
    Workspace folder;
    folder.write("m.mzn",
                 "var 1..4: idle; array [1..4] of var 1..3: hole;\n"
                 "constraint forall (i, j in 1..4 where i < j) (hole[i] != hole[j]);\n"
                 "solve :: int_search([idle] ++ hole, input_order, indomain_min) satisfy;");
    const Json info = folder.json({"record", "m.mzn", "-o", "t.cptrace"});
    const int size = (info["nodes"].get<int>() - 3) / 4;
    const Json tree = folder.json({"tree", "t.cptrace", "--repeats"});
    const Json& first = tree["repeats"]["labels"]["groups"][0];
    CHECK(first["copies"] == 4);
    CHECK(first["size"] == size);
    CHECK(first["wasted"] == 3 * size);
    CHECK(first["nodes"][0]["label"] == "idle = 1");
    // The holes are interchangeable too, which only the shapes show.
    CHECK(tree["repeats"]["shape"]["wasted"] > tree["repeats"]["labels"]["wasted"]);
    CHECK(tree["summary"]["variables"][0]["name"] == "hole[2]");
}

TEST_CASE("a name stays text in a picture of the tree") {
    StoredTrace trace;
    fill_with_search(trace, 0, true);
    trace.catalog.variables[1].name = "<script>\"&\\";
    const Workspace folder;
    trace.save(folder.path("t.cptrace"));
    folder.text({"tree", "t.cptrace", "-o", "t.svg"});
    CHECK_THAT(folder.read("t.svg"), Contains("&lt;script&gt;") && !Contains("<script"));
    CHECK_THAT(folder.text({"tree", "t.cptrace", "--format", "dot"}), Contains("\\\"&amp;\\\\"));
}

TEST_CASE("a node that the tree lacks is refused, and the old picture stays") {
    StoredTrace trace;
    fill_with_search(trace, 0, true);
    Workspace folder;
    trace.save(folder.path("t.cptrace"));
    folder.write("t.svg", "old");
    const Outcome outcome = folder.cptrace({"tree", "t.cptrace", "--node", "5000", "-o", "t.svg"});
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors, Contains("t.cptrace has no node 5000"));
    CHECK(folder.read("t.svg") == "old");
}

} // namespace cptrace::test::tree_test
