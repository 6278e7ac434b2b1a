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

/// Leaves `t.cptrace` with every event but no end, and `whole.cptrace`.
void save_cut(Workspace& folder) {
    save(folder, search);
    const std::string whole = folder.read("t.cptrace");
    folder.write("whole.cptrace", whole);
    folder.write("t.cptrace", whole.substr(0, whole.size() - 30));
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
    save_cut(folder);
    const Outcome outcome = folder.cptrace({command, "t.cptrace", "--json"});
    CHECK(outcome.exit_code == 3);
    CHECK_THAT(outcome.errors, Contains("t.cptrace") && Contains("cut short"));
    const Json events = Json::parse(outcome.output)["events"];
    CHECK((events.is_array() ? events.size() : events.get<std::size_t>()) == 19);
}

TEST_CASE("the search of a trace that is cut short can be explored, with exit 3") {
    // The field of the JSON, its value and a piece of the text all follow from the script.
    const auto [command, field, value, text] =
        GENERATE(table<Arguments, std::string, std::string, std::string>({
            {{"tree"}, "/nodes/2/kind", R"("solution")", "3 nodes, 1 failure and 1 solution"},
            {{"state", "--node", "2", "--var", "z"}, "/variables/0/domain", "[[1,1]]", "{2..3}"},
            {{"network", "--graph"}, "/nodes/0/weight", "1", "z"},
            {{"why", "--node", "2", "--var", "z"}, "/lines", "[2]", "line 2"},
            {{"diff", "whole.cptrace"}, "/same_tree", "true", "same"},
        }));
    CAPTURE(command);
    Workspace folder;
    save_cut(folder);
    const Outcome outcome = folder.cptrace(command + Arguments{"t.cptrace"});
    CHECK(outcome.exit_code == 3);
    CHECK_THAT(outcome.errors, Contains("t.cptrace") && Contains("cut short"));
    CHECK_THAT(outcome.output, Contains(text));
    const Json answer =
        Json::parse(folder.cptrace(command + Arguments{"t.cptrace", "--json"}).output);
    CHECK(answer.at(Json::json_pointer(field)).dump() == value);
}

TEST_CASE("every answer says whether its trace is whole, and what stopped its search") {
    const auto [is_cut, stopped_by] =
        GENERATE(table<bool, std::string>({{false, "node-limit"}, {true, "damage"}}));
    Workspace folder;
    folder.text(
        {"record", example("queens.mzn"), "-Dn=8", "-a", "--node-limit", "30", "-o", "t.cptrace"});
    if (is_cut) {
        folder.text({"convert", "t.cptrace", "t.jsonl"});
        const std::string whole = folder.read("t.jsonl");
        folder.write("t.cptrace", whole.substr(0, whole.rfind('\n', whole.size() - 2) + 5));
    }
    std::map<std::string, Json> answers;
    for (const Arguments& command : std::vector<Arguments>{{"info"},
                                                           {"profile"},
                                                           {"profile", "--node", "2"},
                                                           {"tree"},
                                                           {"network"},

                                                           {"doctor"},
                                                           {"check"},
                                                           {"audit"},
                                                           {"dump", "--limit", "1"},
                                                           {"state", "--node", "1"},
                                                           {"why", "--node", "2", "--var", "q[3]"},
                                                           {"diff", "t.cptrace"},
                                                           {"sql", "SELECT 1"},
                                                           {"sizes"}}) {
        Arguments words = command + Arguments{"--json"};
        words.insert(words.begin() + 1, "t.cptrace");
        const Outcome outcome = folder.cptrace(words);
        CAPTURE(command, outcome.errors);
        CHECK(outcome.exit_code == (is_cut ? 3 : 0));
        answers[Json(command).dump()] = Json::parse(outcome.output);
    }
    (void)folder.cptrace({"report", "t.cptrace", "-o", "r.html"});
    const std::string page = folder.read("r.html");
    const std::size_t start = page.find('{', page.find("id=\"answers\""));
    answers.merge(Json::parse(page.substr(start, page.find("</script>", start) - start))
                      .get<std::map<std::string, Json>>());
    answers["status"] = Json(answers.at("status")["runs"][0]);
    CHECK(answers.size() > 30);
    for (const auto& [question, answer] : answers) {
        INFO(question);
        CHECK(answer.value("complete", Json()) == !is_cut);
        CHECK(answer.value("stopped_by", Json()) == stopped_by);
    }
}

TEST_CASE("a pipe that was not read to its end is not said to be whole") {
    Workspace folder;
    save(folder, search);
    const auto piped = [&](const std::string& command) {
        return Json::parse(
            folder.run({"sh", "-c", "cat t.cptrace | \"$0\" " + command, built("cptrace")}).output);
    };
    CHECK(piped("dump - --limit 1 --json").at("complete").is_null());
    CHECK(piped("dump - --json").at("complete") == true);
    CHECK(piped("profile - --node 1 --json").at("complete") == true);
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

TEST_CASE("the help lists every command, the everyday ones first, and each has an example") {
    const Workspace folder;
    const std::string overview = folder.text({"--help"});
    CHECK_THAT(overview, Contains("Everyday commands:\n  run "));
    const Json listing = folder.json({"tools"});
    CHECK(listing["tools"].size() > 30);
    for (const Json& tool : listing["tools"]) {
        const std::string name = tool["name"];
        CAPTURE(name);
        CHECK_THAT(overview, Contains("\n  " + name + " "));
        if (tool["origin"] != "program") {
            const std::string help =
                folder.run({"sh", "-c", "\"$0\" " + name + " --help", built("cptrace")}).output;
            CHECK_THAT(help.substr(help.rfind("Example:")),
                       Contains(name == "fzn" ? "minizinc" : "cptrace " + name));
        }
    }
}

} // namespace cptrace::test::reading_test
