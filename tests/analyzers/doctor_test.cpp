#include "support/catch.hpp"
#include "support/workspace.hpp"

#include <cptrace/tracer/platform/text_file.hpp>

#include <nlohmann/json.hpp>

#include <sstream>

namespace cptrace::test::doctor_test {

/// Each model of `faults` marks the lines to blame, and follows the advice if `mended` is true.
TEST_CASE("each kind of fault is found on its lines, and the advice halves the work") {
    const std::string kind =
        GENERATE("slow-convergence", "disequality-clique", "thrashing", "value-symmetry",
                 "idle-wakeups", "unbounded-variable", "unsatisfiable", "creeping-objective",
                 "missing-search", "position-symmetry");
    const std::string model =
        source("tests/analyzers/faults/" + kind + GENERATE("-1.mzn", "-2.mzn"));
    CAPTURE(model);
    Json marked = Json::array();
    std::istringstream text(read_file(model, UINT32_MAX));
    unsigned number = 1;
    for (std::string line; std::getline(text, line); ++number) {
        if (line.ends_with("% blamed")) {
            marked.push_back(number);
        }
    }
    const Workspace folder;
    const Json before = folder.json({"record", model, "-Dmended=false", "-o", "t.cptrace"});
    const Json findings = folder.json({"doctor", "t.cptrace"})["findings"];
    const auto found = std::find_if(findings.begin(), findings.end(),
                                    [&](const Json& each) { return each["kind"] == kind; });
    REQUIRE(found != findings.end());
    CHECK((*found)["lines"] == marked);
    if (kind != "unsatisfiable" && kind != "unbounded-variable") {
        const Json after = folder.json({"record", model, "-Dmended=true", "-o", "t.cptrace"});
        const Json::json_pointer work(
            kind == "slow-convergence" || kind == "idle-wakeups" ? "/ports/awake" : "/nodes");
        CHECK(2 * after[work].get<double>() <= before[work].get<double>());
        CHECK(after["objective"] == before["objective"]);
        CHECK(after["status"] == before["status"]);
    }
}

TEST_CASE("a healthy model gets no finding") {
    const Arguments model =
        GENERATE(Arguments{example("queens.mzn"), "-Dn=8", "-a"},
                 Arguments{example("jobshop.mzn"), "--node-limit", "3000"},
                 Arguments{example("roster.mzn")}, Arguments{example("tank.mzn")});
    CAPTURE(model);
    CHECK(Workspace().json(Arguments{"run", "--no-report"} + model)["findings"] == Json::array());
}

TEST_CASE("the findings do not rest on names, and doctor says what a trace cannot show") {
    Workspace folder;
    folder.text({"record", example("exams.mzn"), "-o", "t.cptrace"});
    folder.write("m.fzn", folder.text({"info", "t.cptrace", "--flatzinc"}));
    CHECK_THAT(folder.text({"run", "m.fzn"}), Contains("\ndisequality-clique: "));
    folder.text({"record", "m.fzn", "--level", "search", "-o", "t.cptrace"});
    CHECK_THAT(folder.text({"doctor", "t.cptrace"}),
               Contains("no findings") && Contains("to look for slow-convergence, disequality"));
}

/// Each block of the page is commands and what they print, apart from the times and from the
/// confirmation, which has a time limit.
TEST_CASE("the tutorial's output is what its commands print") {
    Workspace folder;
    std::string models;
    for (const char* name : {"exams.mzn", "clinic.mzn"}) {
        models += folder.read(folder.write(name, read_file(example(name), UINT32_MAX)));
    }
    for (const std::string& block : blocks_in_manual("tutorial.md", "minizinc")) {
        CHECK_THAT(models, Contains(block));
    }
    const auto timeless = [&](const std::string& text) {
        return folder
            .run({"sed", "-E", "s/ in [0-9.]+ [^ ]*s$//; /solver confirms it/d",
                  folder.write("text", text)})
            .output;
    };
    const std::vector<std::string> blocks = blocks_in_manual("tutorial.md", "console");
    REQUIRE(blocks.size() >= 4);
    for (const std::string& block : blocks) {
        std::string script = "set -e; PATH=$1:$PATH\n";
        std::string expected;
        std::istringstream lines(block);
        for (std::string line; std::getline(lines, line);) {
            (line.starts_with("$ ") ? script : expected) +=
                line.substr(line.starts_with("$ ") ? 2 : 0) + "\n";
        }
        const Outcome ran = folder.run({"LC_ALL=C.UTF-8", "bash", "-c", script, "bash", built("")});
        CHECK(timeless(ran.output + ran.errors) == timeless(expected));
    }
}

} // namespace cptrace::test::doctor_test
