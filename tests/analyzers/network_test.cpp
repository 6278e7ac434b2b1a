#include "support/catch.hpp"
#include "support/script.hpp"
#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

namespace cptrace::test::network_test {

using Edges = std::map<std::string, int>;

/// Each of the three solutions comes after one more wake-up than the one before.
constexpr const char* search =
    "post a; suspend a; post b; suspend b; choice-point n0; "
    "awake a; reduce a y 1 min; suspend a; awake b; reduce b z 1 min; suspend b; solution n1; "
    "back-to n0; awake b; reduce b y 3 max; suspend b; awake a; reduce a y 1 val; suspend a; "
    "awake b; suspend b; solution n2";

Edges edges_of(const std::string& script, const Arguments& options = {}) {
    StoredTrace trace;
    fill_from_script(trace, script);
    const Workspace folder;
    trace.save(folder.path("t.cptrace"));
    const Json network = folder.json(Arguments{"network", "t.cptrace"} + options);
    const auto name = [&](const Json& id) -> std::string {
        const Json& node = network["nodes"].at(id.get<std::size_t>());
        return node["kind"] == "constraint" && node.contains("line")
                   ? node["line"].dump()
                   : node["name"].get<std::string>();
    };
    Edges edges;
    for (const Json& edge : network["edges"]) {
        edges[name(edge["from"]) + ">" + name(edge["to"])] = edge["count"];
    }
    return edges;
}

TEST_CASE("a cell counts how often one constraint's reduction woke the other") {
    CHECK(edges_of(search) == Edges{{"1>2", 2}, {"2>1", 1}});
    CHECK(edges_of(search, {"--by", "constraint"}) == edges_of(search));
    CHECK(edges_of(search, {"--solutions", "1..2"}) == Edges{{"1>2", 1}, {"2>1", 1}});
}

TEST_CASE("a cell counts how often two constraints stand in one explanation") {
    CHECK(edges_of("post a; reduce a y 1 ^a; suspend a; post b; reduce b z 1 ^a ^b; "
                   "reduce b z 2 ^a ^b; reduce b z 3 ^b",
                   {"--count", "explanations"}) == Edges{{"1>1", 3}, {"1>2", 2}, {"2>2", 3}});
}

TEST_CASE("the graph ties each constraint to its variables, with its reductions") {
    CHECK(edges_of(search, {"--graph"}) ==
          Edges{{"1>x", 0}, {"1>y", 2}, {"2>y", 1}, {"2>z", 1}, {"c>w", 0}});
}

TEST_CASE("the matrix is printed with its cells") {
    StoredTrace trace;
    fill_from_script(trace, search);
    const Workspace folder;
    trace.save(folder.path("t.cptrace"));
    CHECK_THAT(folder.text({"network", "t.cptrace"}), Contains("line 1        ·        2"));
}

} // namespace cptrace::test::network_test
