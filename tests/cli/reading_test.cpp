#include "support/catch.hpp"
#include "support/script.hpp"
#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

namespace cptrace::test::reading_test {

constexpr const char* search = "post a; suspend a; post b; suspend b; choice-point n0; "
                               "awake a; reduce a x 1; suspend a; failure n1; back-to n0; "
                               "awake b; reduce b z 2..3; entail b; solution n2";

EventNumber save(const Workspace& folder, const std::string& script) {
    StoredTrace trace;
    const EventNumber marked = fill_from_script(trace, script);
    trace.save(folder.path("t.cptrace"));
    return marked;
}

TEST_CASE("check exits 1 at a violation, and names its event and rule") {
    const Workspace folder;
    const EventNumber marked = save(folder, "post a; !post b");
    CHECK(folder.cptrace({"check", "t.cptrace"}).exit_code == 0);
    const Outcome outcome = folder.cptrace({"check", "t.cptrace", "--profile", "event", "--json"});
    CHECK(outcome.exit_code == 1);
    const Json violation = Json::parse(outcome.output)["violations"].at(0);
    CHECK(violation["event"] == marked);
    CHECK(violation["rule"] == "one-active");
}

TEST_CASE("a tree alone is a valid trace, and check says which rules it could not apply") {
    StoredTrace trace;
    trace.header.ports = {Port::choice_point, Port::back_to, Port::failure, Port::solution};
    trace.events = {
        {Port::choice_point, 0}, {Port::failure, 1}, {Port::back_to, 0}, {Port::solution, 2}};
    const Workspace folder;
    trace.save(folder.path("t.cptrace"));
    CHECK_THAT(folder.text({"check", "t.cptrace"}),
               Contains("No violations") && Contains("Not checked") && Contains("reduce-in-scope"));
    CHECK(folder.json({"info", "t.cptrace"})["nodes"] == 3);
    CHECK(folder.cptrace({"profile", "t.cptrace"}).exit_code == 2);
}

TEST_CASE("dump lists the events that pass its filters") {
    const auto [filter, expected] = GENERATE(table<Arguments, std::vector<int>>({
        {{"--from", "9", "--to", "11"}, {9, 10, 11}},
        {{"--port", "reduce,failure"}, {11, 13, 16}},
        {{"--var", "z"}, {2, 16}},
        {{"--constraint", "c1", "--from", "9"}, {15, 16, 17}},
        {{"--line", "1", "--limit", "3"}, {3, 5, 6}},
        {{"--node", "1"}, {10, 11, 12, 13}},
    }));
    const Workspace folder;
    save(folder, search);
    const Json dump = folder.json(Arguments{"dump", "t.cptrace"} + filter);
    std::vector<int> listed;
    for (const Json& event : dump["events"]) {
        listed.push_back(event["event"]);
    }
    CHECK(listed == expected);
}

TEST_CASE("a trace that is cut short gives its whole part's results, and exit 3") {
    const std::string command = GENERATE("info", "check", "profile", "dump");
    Workspace folder;
    save(folder, search);
    const std::string whole = folder.read("t.cptrace");
    folder.write("t.cptrace", whole.substr(0, whole.size() - 30));
    const Outcome outcome = folder.cptrace({command, "t.cptrace", "--json"});
    CHECK(outcome.exit_code == 3);
    CHECK_THAT(outcome.errors, Contains("t.cptrace") && Contains("cut short"));
    const Json events = Json::parse(outcome.output)["events"];
    CHECK((events.is_array() ? events.size() : events.get<std::size_t>()) == 19);
}

TEST_CASE("the search of a trace that is cut short can be explored, with exit 3") {
    const Arguments command =
        GENERATE(Arguments{"tree"}, Arguments{"state", "--node", "2"}, Arguments{"network"},
                 Arguments{"why", "--node", "2", "--var", "z"}, Arguments{"diff", "whole.cptrace"});
    Workspace folder;
    save(folder, search);
    const std::string whole = folder.read("t.cptrace");
    folder.write("whole.cptrace", whole);
    folder.write("t.cptrace", whole.substr(0, whole.size() - 30));
    const Outcome outcome = folder.cptrace(command + Arguments{"t.cptrace"});
    CHECK(outcome.exit_code == 3);
    CHECK_THAT(outcome.errors, Contains("t.cptrace") && Contains("cut short"));
    CHECK(!outcome.output.empty());
}

TEST_CASE("a file that is no trace is refused by name") {
    Workspace folder;
    folder.write("empty", "");
    folder.write("m.mzn", "solve satisfy;");
    const std::string file = GENERATE("empty", "m.mzn", "missing", ".");
    const Outcome outcome = folder.cptrace({"info", file});
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors, Contains("cptrace: " + file + ":"));
}

TEST_CASE("names in a trace cannot send commands to the terminal") {
    StoredTrace trace;
    fill_from_script(trace, search);
    const std::string hostile = "\x1B]0;title\x07\xC2\x9B";
    trace.header.model = trace.header.solver = trace.catalog.variables[0].name = hostile;
    trace.catalog.constraints[0].text = trace.catalog.files[0].text = hostile;
    const Workspace folder;
    trace.save(folder.path("t.cptrace"));
    const Arguments command =
        GENERATE(Arguments{"info"}, Arguments{"profile"}, Arguments{"dump"}, Arguments{"tree"},
                 Arguments{"state", "--node", "1"},
                 Arguments{"why", "--node", "1", "--var", "\x1B]0;title\x07\xC2\x9B"},
                 Arguments{"network", "--graph"}, Arguments{"diff", "t.cptrace"});
    CHECK_THAT(folder.text(command + Arguments{"t.cptrace"}),
               Contains("title") && !Contains("\x1B") && !Contains("\x07") &&
                   !Contains("\xC2\x9B"));
}

TEST_CASE("each command's help ends with an example") {
    const std::string command =
        GENERATE("run", "record", "profile", "info", "dump", "check", "sql", "convert", "recover",
                 "tree", "state", "why", "network", "diff", "audit", "rules");
    const std::string help = Workspace().text({command, "--help"});
    CHECK_THAT(help.substr(help.rfind("Example:")), Contains("cptrace " + command));
}

} // namespace cptrace::test::reading_test
