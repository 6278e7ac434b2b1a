#include "support/catch.hpp"
#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

namespace cptrace::test::diff_test {

const std::string start = "array [1..6] of var 1..6: q;\n";
const std::string columns = "constraint forall (i, j in 1..6 where i < j) (q[i] != q[j]);\n";
const std::string diagonals =
    "constraint forall (i, j in 1..6 where i < j) (abs(q[i] - q[j]) != j - i);\n";
const std::string solve = "solve :: int_search(q, input_order, indomain_min) satisfy;\n";

Json diff_of(const std::string& first, const std::string& second, const char* level = "full") {
    Workspace folder;
    folder.text({"record", "-a", folder.write("a.mzn", first), "-o", "a.cptrace"});
    folder.text({"record", "-a", folder.write("b.mzn", second), "-o", "b.jsonl", "--level", level});
    return folder.json({"diff", "a.cptrace", "b.jsonl"});
}

TEST_CASE("diff matches lines that have moved by their text") {
    const Json diff = diff_of(start + columns + diagonals + solve,
                              "% moved\n\n" + start + diagonals + "   " + columns + solve);
    CHECK(diff["same_tree"] == true);
    std::map<int, int> moves;
    for (const Json& row : diff["rows"]) {
        CHECK(row["match"] == "same");
        moves[row["a"]["line"]] = row["b"]["line"];
    }
    CHECK(moves == std::map<int, int>{{2, 5}, {3, 4}});
}

TEST_CASE("diff says where the trees part, and how large each side is") {
    const Json diff = diff_of(start + columns + diagonals + solve,
                              start + columns + diagonals + "constraint q[1] < q[6];\n" + solve);
    CHECK(diff["same_tree"] == false);
    for (const char* side : {"a", "b"}) {
        std::uint64_t nodes = diff["shared_nodes"];
        for (const Json& parting : diff["partings"]) {
            nodes += parting[side]["nodes"].get<std::uint64_t>();
        }
        CHECK(nodes == diff[side]["nodes"]);
    }
    const auto added = std::find_if(diff["rows"].begin(), diff["rows"].end(),
                                    [](const Json& row) { return row["match"] == "added"; });
    REQUIRE(added != diff["rows"].end());
    CHECK((*added)["b"]["line"] == 4);
    CHECK((*added)["wakeups_change"] == (*added)["b"]["wakeups"]);
}

TEST_CASE("diff compares trees when one trace has no propagation events") {
    const std::string model = start + columns + diagonals + solve;
    const Json diff = diff_of(model, model, "search");
    CHECK(diff["same_tree"] == true);
    CHECK(diff["shared_nodes"] == diff["a"]["nodes"]);
}

TEST_CASE("a slower model that got less far is no saving in diff") {
    Workspace folder;
    const std::string model = start + columns + diagonals + solve;
    const std::string slower =
        start + columns +
        "constraint forall (i, j in 1..6 where i < j) (q[i] + 9 != q[j] * q[j] * 99);\n" +
        diagonals + solve;
    folder.text({"record", "-a", folder.write("a.mzn", model), "-o", "a.cptrace"});
    folder.text(
        {"record", "-a", folder.write("b.mzn", slower), "--node-limit", "9", "-o", "b.cptrace"});
    const Json diff = folder.json({"diff", "a.cptrace", "b.cptrace"});
    CHECK(diff["a"]["cut_short"] == false);
    CHECK(diff["b"]["cut_short"] == true);
    for (const Json& row : diff["rows"]) {
        const auto per_node = [&](const char* side) {
            return row[side].is_null()
                       ? 0
                       : row[side]["wakeups"].get<double>() / diff[side]["nodes"].get<double>();
        };
        CHECK(row["per_node"]["wakeups_change"] == per_node("b") - per_node("a"));
    }
    const std::string text = folder.text({"diff", "a.cptrace", "b.cptrace"});
    CHECK(text.find("B was cut short (node-limit)") != std::string::npos);
    CHECK(text.find("by line, per node") != std::string::npos);
}

TEST_CASE("a run that stops at its first solution is cut short only beside one that found more") {
    Workspace folder;
    folder.write("m.mzn", start + columns + diagonals + solve);
    folder.text({"record", "m.mzn", "-o", "first.cptrace"});
    folder.text({"record", "m.mzn", "-a", "-o", "all.cptrace"});
    CHECK(folder.json({"diff", "first.cptrace", "first.cptrace"})["per_node"] == false);
    CHECK(folder.json({"diff", "first.cptrace", "all.cptrace"})["a"]["cut_short"] == true);
}

} // namespace cptrace::test::diff_test
