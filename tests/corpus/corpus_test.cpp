// Real models from outside the project. CTest runs one at a time, named by CPTRACE_INSTANCE.
#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/flatzinc_cache.hpp"
#include "support/gecode_oracle.hpp"
#include "support/path_oracle.hpp"
#include "support/replay_oracle.hpp"
#include "support/stored_trace.hpp"

#include <cptrace/tracer/carriers.hpp>

#include <nlohmann/json.hpp>

#include <iostream>

namespace cptrace::test::corpus_test {

constexpr std::uint64_t long_node_limit = 2000;
/// An answer may have come from a stronger model than MiniZinc gives to Gecode.
constexpr std::uint64_t other_node_limit = 250'000;

void require_readable_profile(const Workspace& folder) {
    const Json profile = folder.json({"profile", "full.cptrace"});
    std::uint64_t on_a_line = 0;
    for (const Json& row : profile["rows"]) {
        on_a_line += row.contains("line") ? row["wakeups"].get<std::uint64_t>() : 0;
    }
    CHECK(100 * on_a_line >= 99 * profile["ports"]["awake"].get<std::uint64_t>());
    for (const char* grouping : {"variable", "constraint"}) {
        CHECK(folder.text({"profile", "full.cptrace", "--json", "--by", grouping})
                  .find("X_INTRODUCED") == std::string::npos);
    }
}

/// Binary to SQLite to JSON Lines to binary.
void require_lossless_conversion(const Workspace& folder, const Arguments& model) {
    if (setting("CPTRACE_THOROUGH").empty()) {
        folder.text(
            Arguments{"record", "--node-limit", "20", "--max-size", "200K", "-o", "full.cptrace"} +
            model);
    }
    const std::array files{"full.cptrace", "t.sqlite", "t.jsonl", "back.cptrace"};
    const std::string profile = folder.text({"profile", files[0]});
    for (std::size_t i = 1; i < files.size(); ++i) {
        folder.text({"convert", files.at(i - 1), files.at(i)});
        CHECK(folder.text({"profile", files.at(i)}) == profile);
    }
    CHECK(digest(*open_trace(folder.path(files[0]))) == digest(*open_trace(folder.path(files[3]))));
}

void require_reference_answer(const Workspace& folder, const CorpusEntry& entry) {
    const Arguments record = {"record", "--solver",    "reference",
                              "-o",     "own.cptrace", cached_flatzinc(entry.files, "reference")};
    const bool is_long = entry.answer == "long";
    const Json info = folder.json(record + Arguments{"--max-size", "1M"} +
                                  (is_long ? Arguments{"--node-limit", "100"} : Arguments{}));
    if (const std::string status = info["status"]; !is_long) {
        CHECK((status == "optimal" ? info["objective"].dump() : status) == entry.answer);
    }
    CHECK(folder.json({"check", "own.cptrace"})["violation_count"] == 0);
    const std::string effort = setting("CPTRACE_THOROUGH").empty() ? "500" : "20000";
    CHECK(folder.json({"audit", "own.cptrace", "--effort", effort})["violation_count"] == 0);
}

TEST_CASE("corpus instance", "[.corpus]") {
    const CorpusEntry entry = corpus_entry(setting("CPTRACE_INSTANCE"));
    Workspace folder;
    const bool is_long = entry.answer == "long";
    const Json info = compare_with_gecode(
        folder, {entry.files, false, is_long ? long_node_limit : other_node_limit});
    if (info["stopped_by"] == "node-limit") {
        WARN("fzn-gecode does not finish within the limit either");
    } else if (!is_long) {
        const std::string status = info["status"];
        CHECK((status == "optimal" ? info["objective"].dump() : status) == entry.answer);
    }
    require_readable_profile(folder);
    require_tree_counts(folder, info);
    const unsigned scale = setting("CPTRACE_THOROUGH").empty() ? 1 : 10;
    require_true_states(folder, 5 * scale);
    require_true_replays(folder, "less.cptrace", 3 * scale);
    WhyTally tally;
    require_sound_answers(folder, 8 * scale, tally);
    std::cout << tally.text() << "\n";
    if (scale > 1) {
        CHECK(folder.json({"audit", "full.cptrace"})["violation_count"] == 0);
    }
    require_lossless_conversion(folder, entry.files);
    if (scale > 1 || !is_long) {
        require_reference_answer(folder, entry);
    }
}

TEST_CASE("a redundant line that wakes all the time ranks first", "[.corpus]") {
    const Json profile =
        Workspace().json({"run", "-a", setting("CPTRACE_MODELS") + "/cases/idle.mzn"});
    CHECK(profile["solutions"] == 724);
    CHECK(profile["rows"][0]["line"] == 6);
}

TEST_CASE("diff charges the saving to the line that was deleted", "[.corpus]") {
    Workspace folder;
    const std::string model = setting("CPTRACE_MODELS") + "/cases/idle.mzn";
    folder.write("less.mzn", folder.run({"sed", "6d", model}).output);
    folder.text({"record", "-a", model, "-o", "a.cptrace"});
    folder.text({"record", "-a", "less.mzn", "-o", "b.cptrace"});
    const Json diff = folder.json({"diff", "a.cptrace", "b.cptrace"});
    CHECK(diff["same_tree"] == true);
    CHECK(diff["rows"][0]["match"] == "removed");
    CHECK(diff["rows"][0]["a"]["line"] == 6);
    const auto wakeups = [&](const char* side) {
        return diff[side]["ports"]["awake"].get<double>();
    };
    CHECK(diff["rows"][0]["wakeups_change"].get<double>() ==
          Approx(wakeups("b") - wakeups("a")).epsilon(0.001));
}

TEST_CASE("why blames no decision that has nothing to do with the failure", "[.corpus]") {
    const Workspace folder;
    folder.text({"record", setting("CPTRACE_MODELS") + "/cases/thrash.mzn", "-o", "t.cptrace"});
    const Json tree = folder.json({"tree", "t.cptrace"});
    unsigned failures = 0;
    for (const Json& node : tree["nodes"]) {
        if (node["kind"] == "failure" && failures++ % 49 == 0) {
            const Json why = folder.json({"why", "t.cptrace", "--node", node["id"].dump()});
            CHECK(why["lines"] == Json{5});
            CHECK(why.dump().find("decor") == std::string::npos);
        }
    }
    CHECK(failures > 0);
}

} // namespace cptrace::test::corpus_test
