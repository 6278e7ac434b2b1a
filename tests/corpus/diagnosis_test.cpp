// `doctor` and `conflict` on models from outside the project.
#include "support/catch.hpp"
#include "support/conflict_oracle.hpp"
#include "support/corpus.hpp"
#include "support/random.hpp"

#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace cptrace::test::diagnosis_test {

TEST_CASE("each planted fault gets its finding and its conflict", "[.corpus]") {
    const auto [name, kind, lines, conflict] =
        GENERATE(table<std::string, std::string, std::string, std::string>({
            {"creep", "slow-convergence", "[3,5,6]", "[3,5,6]"},
            {"pairwise", "disequality-clique", "[4]", "[4]"},
            {"thrash", "thrashing", "[5]", "[5]"},
            {"colours", "value-symmetry", "", "[3,4]"},
            {"unbounded", "unbounded-variable", "[3]", "[]"},
            {"idle", "idle-wakeups", "[6]", "[]"},
            {"roster_conflict", "unsatisfiable", "", "[6,7,9]"},
            {"healthy", "", "", "[]"},
        }));
    CAPTURE(name);
    const Workspace folder;
    const std::string model = setting("CPTRACE_MODELS") + "/cases/" + name + ".mzn";
    folder.text(Arguments{"record", model, "-o", "t.cptrace"} +
                Arguments(name == "idle" ? 1 : 0, "-a"));
    std::map<std::string, std::string> found;
    const Json diagnosis = folder.json({"doctor", "t.cptrace"});
    for (const Json& finding : diagnosis["findings"]) {
        found[finding["kind"]] = lines.empty() ? "" : finding["lines"].dump();
    }
    CHECK((kind.empty() ? found.empty() : found.contains(kind) && found[kind] == lines));
    CHECK(folder.json({"conflict", model, "--lines-only"})["lines"].dump() == conflict);
}

/// Constraints that contradict the model: the decisions of a failed node or, if the search has
/// none, a value that propagation rules out.
std::vector<std::string> contradiction(const Workspace& folder, Random& random) {
    std::vector<std::vector<std::string>> choices;
    const Json tree = folder.json({"tree", "t.cptrace"});
    for (const Json& node : tree["nodes"]) {
        if (node["kind"] == "failure" && choices.size() < 3) {
            const Json why = folder.json({"why", "t.cptrace", "--node", node["id"].dump()});
            choices.emplace_back();
            for (const Json& decision : why["decisions"]) {
                choices.back().push_back(decision["text"]);
            }
        }
    }
    if (!choices.empty()) {
        return random.pick(choices);
    }
    const Json root = folder.json({"state", "t.cptrace", "--node", "0", "--changed"});
    for (const Json& variable : root["variables"]) {
        if (variable["introduced"] == false && variable["type"] == "int") {
            const Json& domain = variable["domain"];
            choices.push_back(
                {fmt::format("not ({} in {}..{})", variable["name"].get<std::string>(),
                             domain.front()[0].dump(), domain.back()[1].dump())});
        }
    }
    REQUIRE(!choices.empty());
    return random.pick(choices);
}

TEST_CASE("a contradiction that is planted in a corpus model gives a minimal conflict",
          "[.corpus]") {
    const std::string name = setting("CPTRACE_INSTANCE");
    const CorpusEntry entry = corpus_entry(name.substr(name.find('/') + 1));
    Workspace folder;
    folder.text(Arguments{"record", "--node-limit", "200", "-o", "t.cptrace"} + entry.files);
    Random random(name.size());
    std::string model = read_file(entry.files[0], UINT32_MAX) + "\n";
    for (const std::string& planted : contradiction(folder, random)) {
        model += "constraint " + planted + ";\n";
    }
    const Arguments data(entry.files.begin() + 1, entry.files.end());
    const Json conflict = folder.json(
        Arguments{"conflict", folder.write("m.mzn", model), "--lines-only", "--tradeoffs", "0"} +
        data);
    require_minimal_conflict(model, data, conflict);
    CHECK(conflict["lines"].size() > 1);
}

} // namespace cptrace::test::diagnosis_test
