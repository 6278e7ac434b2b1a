#include "support/catch.hpp"
#include "support/random_trace.hpp"
#include "support/workspace.hpp"

#include <cptrace/tracer/carriers.hpp>

#include <nlohmann/json.hpp>

#include <csignal>

namespace cptrace::test::convert_test {

/// In the script, `$0` is cptrace.
Outcome in_shell(const Workspace& folder, const std::string& script) {
    return folder.run({"bash", "-o", "pipefail", "-c", script, built("cptrace")});
}

TEST_CASE("convert works through pipes") {
    StoredTrace written;
    fill_randomly(written, 1, 3000);
    const Workspace folder;
    written.save(folder.path("t.cptrace"));
    const Outcome outcome =
        in_shell(folder, R"(cat t.cptrace | "$0" convert - - --to sqlite | "$0" convert - - |
        "$0" convert /dev/stdin /dev/stdout --to cptrace | "$0" convert - back.jsonl)");
    REQUIRE(outcome.errors.empty());
    CHECK(difference(StoredTrace(*open_trace(folder.path("back.jsonl"))), written).empty());
}

TEST_CASE("commands read a trace from a pipe") {
    Workspace folder;
    folder.write("tree",
                 "\n{\"port\":\"choice-point\"}\n{\"port\":\"solution\",\"label\":\"x = 1\"}\n");
    CHECK_THAT(in_shell(folder, R"(cat tree | "$0" dump - --node 1)").output, Contains("x = 1"));
    CHECK(
        in_shell(folder, R"(cat tree | "$0" sql - --csv 'SELECT count(*) n FROM nodes')").output ==
        "n\n2\n");
    CHECK_THAT(in_shell(folder, R"((cat tree; echo '{]') | "$0" info -)").errors,
               Contains("standard input:4:"));
    CHECK_THAT(
        in_shell(folder, "\"$0\" record '" + example("roster.mzn") + R"(' -o - | "$0" profile -)")
            .output,
        Contains("global_cardinality("));
}

TEST_CASE("a failed conversion leaves an existing output as it was") {
    Workspace folder;
    const std::string output = GENERATE("t.cptrace", "t.sqlite", "t.jsonl", "t.csv", "t.json");
    folder.write(output, "earlier");
    folder.write("bad",
                 "{\"header\":{\"ports\":[\"choice-point\"]}}\n{\"port\":\"choice-point\"}\n{]\n");
    const Outcome outcome = folder.cptrace({"convert", "bad", output});
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors, Contains("bad:3:"));
    CHECK(folder.cptrace({"convert", output, output}).exit_code == 2);
    CHECK(folder.read(output) == "earlier");
    CHECK_THAT(folder.cptrace({"convert", "bad", "t.html"}).errors,
               Contains("cannot write a .html file"));
}

TEST_CASE("a killed recording opens, and recover makes it whole") {
    const std::string name = GENERATE("t.cptrace", "t.sqlite", "t.jsonl");
    Workspace folder;
    folder.text({"record", example("queens.mzn"), "-Dn=30", "--node-limit", "1", "--level", "none",
                 "-o", "m.cptrace"});
    folder.write("m.fzn", folder.text({"info", "m.cptrace", "--flatzinc"}));
    const auto process =
        folder.start({built("cptrace"), "record", "m.fzn", "-a", "--json", "-o", name});
    EventNumber seen = 0;
    wait_until([&] {
        if (std::filesystem::exists(folder.path(name))) {
            const auto source = open_trace(folder.path(name));
            for (EventBatch batch; seen < 1000 && source->next(batch);) {
                seen = batch.first_event + batch.events.size();
            }
        }
        return seen >= 1000;
    });
    ::kill(process->id(), SIGKILL);
    REQUIRE(process->wait() == 128 + SIGKILL);

    const Outcome damaged = folder.cptrace({"check", name, "--json"});
    CHECK(damaged.exit_code == 3);
    const Json events = Json::parse(damaged.output)["events"];
    CHECK(events >= seen);
    CHECK(folder.cptrace({"sql", name, "SELECT 1"}).exit_code == 3);

    const Json whole = folder.json({"recover", name, "whole.cptrace"});
    CHECK(whole["events"] == events);
    CHECK(whole["stopped_by"] == "damage");
    CHECK(folder.json({"check", "whole.cptrace"})["complete"] == true);
    CHECK(open_trace(folder.path("whole.cptrace"))->index() != nullptr);
    CHECK(folder.cptrace({"convert", name, "copy.cptrace"}).exit_code == 3);
}

} // namespace cptrace::test::convert_test
