#include "support/catch.hpp"
#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

#include <sstream>

namespace cptrace::test::remarks_test {

/// The line of each remark, after checking that it has the form `file:line: severity: message`.
std::vector<int> gnu_lines(const std::string& text, const std::string& file) {
    std::vector<int> lines;
    std::istringstream stream(text);
    for (std::string remark; std::getline(stream, remark);) {
        REQUIRE(remark.starts_with(file + ":"));
        lines.push_back(std::stoi(remark.substr(file.size() + 1)));
        CHECK_THAT(remark,
                   Contains(": note: ") || Contains(": warning: ") || Contains(": error: "));
    }
    return lines;
}

std::vector<int> sarif_lines(const std::string& text, const std::string& uri) {
    const Json log = Json::parse(text);
    CHECK(log["version"] == "2.1.0");
    std::vector<int> lines;
    for (const Json& result : log["runs"].at(0)["results"]) {
        const Json& place = result["locations"].at(0)["physicalLocation"];
        CHECK(place["artifactLocation"]["uri"] == uri);
        CHECK_FALSE(result["message"]["text"].get<std::string>().empty());
        CHECK(std::ranges::count(log["runs"][0]["tool"]["driver"]["rules"],
                                 Json{{"id", result["ruleId"]}}) == 1);
        // A remark about the whole model has no line.
        lines.push_back(place.contains("region") ? place["region"]["startLine"].get<int>() : 0);
    }
    return lines;
}

TEST_CASE("conflict puts a remark on each of its lines") {
    Workspace folder;
    const std::string model = folder.write(
        "my #1.mzn", "var int: x; var int: y;\nconstraint x in 1..9 /\\ y in 1..9 /\\ x < y;\n"
                     "constraint x != 5;\nconstraint y < x;\n");
    CHECK(gnu_lines(folder.text({"conflict", model, "--format", "gnu"}), model) ==
          std::vector{2, 4});
    CHECK(sarif_lines(folder.text({"conflict", model, "--format", "sarif"}), "my%20%231.mzn") ==
          std::vector{2, 4});
    CHECK(folder.cptrace({"conflict", model, "--format", "gnu", "--json"}).exit_code == 2);
}

TEST_CASE("profile and doctor put remarks on their lines, and say if the run was cut short") {
    Workspace folder;
    folder.write("m.mzn", "array[1..12] of var 1..11: p;\n\n"
                          "constraint forall (i, j in 1..12 where i < j) (p[i] != p[j]);\n"
                          "solve :: int_search(p, input_order, indomain_min) satisfy;\n");
    folder.text({"record", "m.mzn", "--node-limit", "20000", "-o", "t.cptrace"});
    const std::string hot = folder.text({"profile", "t.cptrace", "--format", "gnu"});
    CHECK(gnu_lines(hot, "m.mzn").at(0) == 3);
    CHECK_THAT(hot, Contains("66 constraints") && Contains("cut short: node-limit"));
    CHECK_THAT(folder.text({"doctor", "t.cptrace", "--format", "gnu"}),
               Contains("m.mzn:3: warning: ") && Contains("[disequality-clique]"));
    for (const char* const command : {"profile", "doctor"}) {
        folder.text({command, "t.cptrace", "-o", "out.sarif"});
        CHECK(std::ranges::count(sarif_lines(folder.read("out.sarif"), "m.mzn"), 3) > 0);
        CHECK(Json::parse(folder.read("out.sarif"))["runs"][0]["properties"]["stopped_by"] ==
              "node-limit");
    }
    CHECK_THAT(folder.cptrace({"profile", "t.cptrace", "--by", "kind", "--format", "gnu"}).errors,
               Contains("does not go with --by kind"));
}

} // namespace cptrace::test::remarks_test
