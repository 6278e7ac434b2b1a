// `doctor` and `conflict` on models from outside the project.
#include "support/catch.hpp"
#include "support/conflict_oracle.hpp"
#include "support/corpus.hpp"
#include "support/random.hpp"

#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <set>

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

TEST_CASE("each file of faults/causes gives its right result", "[.corpus]") {
    const Workspace folder;
    const auto file = [](const std::string& name) {
        return setting("CPTRACE_MODELS") + "/faults/causes/" + name;
    };
    for (const auto& [name, kind, line] :
         {std::tuple("same_variable_twice", "repeated-variable", 6),
          std::tuple("undefined_division", "division-by-zero", 5),
          std::tuple("undefined_var_index", "index-out-of-range", 7)}) {
        const Json causes = folder.json({"conflict", file(name) + ".mzn"})["causes"];
        REQUIRE(causes.size() == 1);
        CHECK((causes[0]["kind"] == kind && causes[0]["line"] == line));
    }
    const auto kinds_in = [&](const std::string& trace) {
        std::map<std::string, Json> lines;
        const Json diagnosis = folder.json({"doctor", trace});
        for (const Json& finding : diagnosis["findings"]) {
            lines[finding["kind"]] = finding["lines"];
        }
        return lines;
    };
    folder.text(
        {"record", file("symmetry_of_positions.mzn"), "--node-limit", "50000", "-o", "s.cptrace"});
    CHECK(kinds_in("s.cptrace").contains("position-symmetry"));
    folder.text({"record", file("why_folded_constraint.mzn"), "-o", "f.cptrace"});
    CHECK(folder.json({"why", "f.cptrace", "--node", "0", "--var", "day[2]", "--value",
                       "3"})["lines"] == Json{6});
    for (const auto& [goal, name] : {std::pair("shelf", "clpfd_label_too_early.pl"),
                                     std::pair("grid", "clpfd_maplist_line.pl")}) {
        CHECK(folder
                  .run({"swipl", "-q", "-g",
                        fmt::format("once(cptrace({0}(W),'{0}.jsonl',[w=W]))", goal), "-t", "halt",
                        source("solvers/swipl/cptrace.pl"), file(name)})
                  .exit_code == 0);
    }
    CHECK(kinds_in("shelf.jsonl") == std::map<std::string, Json>{{"posted-after-search", Json{9}}});
    const Json rows = folder.json({"profile", "grid.jsonl"})["rows"];
    CHECK(std::set<int>{rows[0]["line"], rows[1]["line"]} == std::set{7, 9});
    CHECK_THAT(folder
                   .cptrace({"rules", "run", file("chr_duplicate_rule_last.pl"), "--query",
                             "pipe(a,b),pipe(b,a),wet(a)", "--max-steps", "100000"})
                   .errors,
               Contains("rule spread") && Contains("once (") && Contains(".pl:7)") &&
                   Contains("Put it first"));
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
