#include "support/catch.hpp"
#include "support/encodings.hpp"
#include "support/random.hpp"
#include "support/script.hpp"
#include "support/workspace.hpp"

#include <cptrace/viewers/tools/framework/sql_tool.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace cptrace::test::plug_ins_test {

namespace fs = std::filesystem;

constexpr const char* removals = R"(-- title: Removals by line
-- ports: reduce
-- parameter: least integer = 2, At least N values
-- parameter: var text, Only this variable
-- finding: Line {line} removed {removed} values
--   of {variable}.
-- advice: Tighten {variable}.
SELECT line, variable, sum(size) AS removed FROM reductions
WHERE :var IS NULL OR variable = :var GROUP BY 1, 2 HAVING removed >= :least ORDER BY 1;
)";

/// Line 1 takes one value from x, and line 2 takes two from z.
struct Project : Workspace {
    Project() {
        StoredTrace trace;
        fill_from_script(trace, "post a; suspend a; post b; suspend b; choice-point n0; awake a; "
                                "reduce a x 1; suspend a; failure n1; back-to n0; awake b; "
                                "reduce b z 2..3; entail b; solution n2");
        trace.save(path("t.cptrace"));
    }

    void plug_in(const std::string& file, const std::string& text) {
        write("configuration/cptrace/tools/" + file, text);
    }

    void program(const std::string& file, const std::string& text) {
        fs::permissions(path(write(file, text)), fs::perms::owner_all);
    }

    [[nodiscard]] Outcome with(const std::string& setting, const Arguments& arguments) const {
        return run(Arguments{setting, built("cptrace")} + arguments);
    }

    [[nodiscard]] std::string path_setting() const {
        return "PATH=" + path("my programs") + ":/usr/bin:/bin";
    }
};

std::string origin_of(const Json& listing, const std::string& name) {
    for (const Json& tool : listing["tools"]) {
        if (tool["name"] == name) {
            return tool["origin"];
        }
    }
    return "";
}

TEST_CASE("a SQL file becomes a command, with typed parameters, help and a finding") {
    Project project;
    project.plug_in("removals.sql", removals);
    const Json answer = project.json({"removals", "t.cptrace"});
    CHECK(answer["columns"] == Json{"line", "variable", "removed"});
    CHECK(answer["rows"].dump() == R"([[2,"z",2]])");
    CHECK(answer["complete"] == true);
    CHECK(project.text({"removals", "t.cptrace", "--least", "-1", "--csv"}) ==
          "line,variable,removed\n1,x,1\n2,z,2\n");
    CHECK(project.json({"removals", "t.cptrace", "--least=0", "--var", "x"})["rows"].size() == 1);
    CHECK(project.json({"removals", "t.cptrace", "--var", "x' OR 'a' = 'a"})["rows"].empty());
    CHECK_THAT(project.cptrace({"removals", "t.cptrace", "--least", "2x"}).errors,
               Contains("--least: '2x' is not a whole number"));
    CHECK_THAT(project.text({"removals", "--help"}), Contains("At least N values (default 2)"));
    CHECK_THAT(project.text({"--help"}), Contains("Your plug-ins:\n  removals "));
    CHECK(origin_of(project.json({"tools"}), "removals") == "sql");

    const Json findings = project.json({"doctor", "t.cptrace"})["findings"];
    REQUIRE(findings.size() == 1);
    CHECK(findings[0]["kind"] == "removals");
    CHECK(findings[0]["message"] == "Line 2 removed 2 values of z.");
    CHECK(findings[0]["advice"] == "Tighten z.");
    CHECK(findings[0]["lines"] == Json{2});
}

TEST_CASE("a plug-in is refused, and its finding is unchecked, on a trace that lacks its ports") {
    Project project;
    project.plug_in("removals.sql", removals);
    project.text(
        {"record", example("queens.mzn"), "-Dn=5", "--level", "search", "-o", "s.cptrace"});
    const Outcome outcome = project.cptrace({"removals", "s.cptrace"});
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors, Contains("--level full"));
    CHECK_THAT(project.json({"doctor", "s.cptrace"})["unchecked"].dump(), Contains("removals"));

    project.plug_in("wakeups.sql", "-- title: T\nSELECT count(*) FROM events WHERE port = 'awake'");
    CHECK_THAT(project.cptrace({"wakeups", "s.cptrace"}).errors, Contains("--level full"));
    CHECK(project.json({"wakeups", "t.cptrace"})["rows"][0][0] == 2);
}

TEST_CASE("CPTRACE_TOOLS comes first, and nothing is loaded from the current folder") {
    Project project;
    const auto saying = [](const std::string& word) {
        return fmt::format("-- title: T\nSELECT '{}' AS word", word);
    };
    project.plug_in("say.sql", saying("configured"));
    project.write("my tools/say.sql", saying("named"));
    CHECK(project.with("CPTRACE_TOOLS=:" + project.path("my tools"), {"say", "t.cptrace"}).output ==
          "word\nnamed\n");

    for (const char* file :
         {"here.sql", "cptrace/tools/here.sql", ".config/cptrace/tools/here.sql"}) {
        project.write(file, saying("here"));
    }
    project.program("cptrace-here", "#!/bin/sh\necho here\n");
    for (const Arguments& settings : {Arguments{"CPTRACE_TOOLS=:"}, Arguments{"CPTRACE_TOOLS=."},
                                      Arguments{"CPTRACE_TOOLS=here.sql"}, Arguments{"PATH=:.:"},
                                      Arguments{"XDG_CONFIG_HOME=.", "HOME=."}}) {
        CAPTURE(settings);
        const Outcome outcome =
            project.run(settings + Arguments{built("cptrace"), "here", "t.cptrace"});
        CHECK(outcome.exit_code == 2);
        CHECK_THAT(outcome.errors, Contains("there is no command 'here'"));
    }
    CHECK_THAT(project.with("CPTRACE_TOOLS=.", {"here"}).errors, Contains("absolute path"));
}

TEST_CASE("a broken plug-in names its file, line and cause, and harms nothing else") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {"SELECT 1", "bad.sql:1: a tool needs a title"},
        {"-- title: T\n-- port: reduce\nSELECT 1", "bad.sql:2: 'port:' is not part of a header"},
        {"-- title: T\n-- ports: reduse\nSELECT 1", "bad.sql:2: 'reduse' is no port"},
        {"-- title: T\n\n-- parameter: n int\nSELECT 1", "bad.sql:3: 'int' is no type"},
        {"-- title: T\n-- parameter: n integer = x\nSELECT 1", "bad.sql:2: 'x' is not a whole"},
        {"-- title: T\n-- parameter: n number = 1,5\nSELECT 1", "bad.sql:2: write the default"},
        {"-- title: T\n-- parameter: json flag\nSELECT 1", "bad.sql:2: 'json' cannot name"},
        {"-- title: T\n-- finding: F\nSELECT 1", "bad.sql:2: `finding:` says"},
        {"-- title: T\n-- ports reduce\nSELECT 1", "bad.sql:2: a colon must follow"},
        {"-- title: T\n-- parameter: k text = \"a\"\nSELECT :k", "single quotes"},
        {"-- title: T\nSELECT \"dept\" FROM nodes", "no such column"},
        {"-- title: T\n-- finding: F\n-- advice: A\nSELECT\nlin FROM nodes", "bad.sql:5: no such"},
        {"-- title: T\nSELECT 1\nWHERE :n", "bad.sql:3: the parameter :n is not declared"},
        {"-- title: T\nSELECT 1;\n\nmore", "bad.sql:4: near \"more\""},
        {"-- title: T\nSELECT\u00a0node FROM nodes", "no-break space"},
        {"-- title: T\nDELETE FROM constraints", "bad.sql: only reading is allowed"},
        {"-- title: T\nSELECT 1; SELECT 2", "one statement"},
        {"-- title: T\n", "bad.sql: the query is empty"},
    }));
    CAPTURE(text);
    Project project;
    project.plug_in("bad.sql", text);
    project.plug_in("removals.sql", removals);
    const Outcome outcome = project.cptrace({"bad", "t.cptrace"});
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors, Contains(message));
    const Json listing = project.json({"tools"});
    REQUIRE(listing["broken"].size() == 1);
    CHECK_THAT(listing["broken"][0]["error"], Contains(message));

    CHECK(project.cptrace({"info", "t.cptrace"}).errors.empty());
    CHECK(project.json({"doctor", "t.cptrace"})["findings"].at(0)["kind"] == "removals");
    project.text({"report", "t.cptrace", "-o", "r.html"});
    CHECK_THAT(project.read("r.html"), Contains("Line 2 removed 2 values"));
}

TEST_CASE("doctor says that a plug-in failed, and a plug-in cannot replace a command") {
    Project project;
    project.plug_in("odd.sql", "-- title: T\n-- finding: {missing}\n-- advice: A\nSELECT 1");
    project.plug_in("info.sql", "-- title: T\nSELECT 1");
    project.plug_in("run.sql", "-- title: T\nSELECT 1");
    const Outcome outcome = project.cptrace({"doctor", "t.cptrace"});
    CHECK(outcome.exit_code == 0);
    CHECK_THAT(outcome.output, Contains("The plug-in odd failed") && Contains("{missing}"));
    CHECK_THAT(outcome.errors, Contains("info is a built-in") && Contains("run is a built-in"));
    CHECK(project.json({"info", "t.cptrace"})["nodes"] == 3);
}

TEST_CASE("a program on PATH becomes a command, with its arguments and its exit code") {
    Project project;
    project.program("my programs/cptrace-nodes",
                    "#!/bin/sh\nprintf '[%s]' \"$@\"\n\"$CPTRACE\" --version\nexit 7\n");
    project.program("my programs/cptrace-info", "#!/bin/sh\necho replaced\n");
    project.program("my programs/cptrace-dos", "#!/bin/sh\r\necho\r\n");
    project.write("my programs/cptrace-idle", "#!/bin/sh\n");
    const std::string path = project.path_setting();

    const Outcome outcome = project.with(path, {"nodes", "a b", "--help", "$HOME"});
    CHECK(outcome.exit_code == 7);
    CHECK_THAT(outcome.output, StartsWith("[a b][--help][$HOME]cptrace "));
    CHECK_THAT(project.with(path, {"info", "t.cptrace"}).output, !Contains("replaced"));
    CHECK_THAT(project.with(path, {"idle"}).errors, Contains("cptrace-idle: is not executable"));
    CHECK_THAT(project.with(path, {"dos"}).errors, Contains("CRLF"));

    const Json listing = Json::parse(project.with(path, {"tools", "--json"}).output);
    CHECK(origin_of(listing, "nodes") == "program");
    CHECK(origin_of(listing, "info") == "built-in");
    CHECK(origin_of(listing, "sizes") == "shipped");
    CHECK(listing["broken"].size() == 2);
}

TEST_CASE("a plug-in's text stays text in the help and in the completion scripts") {
    Project project;
    project.plug_in("odd.sql",
                    "-- title: \"$(one)`two`\x1B[0m\n-- parameter: n text, $(three)\"\nSELECT :n");
    for (const char* shell : {"zsh", "fish"}) {
        CHECK_THAT(project.text({"completion", shell}), Contains("(one)") && !Contains("$(one)") &&
                                                            !Contains("`") &&
                                                            !Contains("$(three)"));
    }
    CHECK_THAT(project.text({"--help"}) + project.text({"odd", "--help"}) + project.text({"tools"}),
               !Contains("\x1B"));
}

TEST_CASE("a header reads the same however it is saved, and any other text is read or refused") {
    Random random(1);
    for (int round = 0; round < 300; ++round) {
        std::string value = random.text();
        std::erase(value, '\n');
        std::string quoted;
        for (const char c : value) {
            quoted.append(c == '\'' ? 2 : 1, c);
        }
        const std::int64_t whole = random.integer();
        const std::string text =
            fmt::format("{0}-- Title: T{1}{1}--parameter: a_b text = '{2}' , Help{1}"
                        "-- Note: prose{1}--\tparameter: n integer={3}{1}SELECT :a_b, :n{1}",
                        random.pick<std::string>({"", "\xEF\xBB\xBF"}),
                        random.pick<std::string>({"\n", "\r\n"}), quoted, whole);
        const tools::SqlFile file = tools::parse_sql_file(text, "t.sql");
        REQUIRE(file.title == "T");
        REQUIRE(file.parameters.size() == 2);
        REQUIRE(file.parameters[0].fallback == value);
        REQUIRE(file.parameters[0].help == "Help");
        REQUIRE(file.parameters[1].fallback == std::to_string(whole));
        try {
            tools::check_query(tools::parse_sql_file(random.mutated(removals), "t.sql"));
        } catch (const Error& error) {
            REQUIRE_THAT(error.what(), StartsWith("t.sql"));
        }
    }
    std::string many = "-- title: T\n";
    for (std::size_t i = 0; i <= tools::SqlFile::max_parameters; ++i) {
        many += fmt::format("-- parameter: p{} flag\n", i);
    }
    CHECK_THROWS_WITH(tools::parse_sql_file(many, "t.sql"),
                      Contains("t.sql:18: a tool has at most"));
    Project project;
    project.plug_in("big.sql",
                    "-- title: T\nSELECT 1" + std::string(tools::SqlFile::max_bytes, ' '));
    CHECK_THAT(project.cptrace({"big", "t.cptrace"}).errors,
               Contains("big.sql") && Contains("limit"));
}

TEST_CASE("the plug-in of the manual runs") {
    Project project;
    project.plug_in("idle.sql", blocks_in_manual("plugins.md", "sql").at(0));
    project.text({"record", example("queens.mzn"), "-Dn=8", "-a", "-o", "q.cptrace"});
    const Json line =
        project.json({"idle", "q.cptrace", "--least", "0", "--ratio", "9"})["rows"].at(0);
    const Json rows = project.json({"profile", "q.cptrace"})["rows"];
    const auto same =
        std::ranges::find(rows, line[1], [](const Json& row) { return row.value("line", Json()); });
    REQUIRE(same != rows.end());
    CHECK(line[2] == (*same)["wakeups"]);
    CHECK(line[3] == (*same)["reductions"]);
}

TEST_CASE("branching leaves out a decision that led to no node") {
    Workspace folder;
    folder.text({"record", example("queens.mzn"), "-Dn=6", "-a", "-o", "t.jsonl"});
    // It is cut just before a failure, as a time limit may leave it.
    const std::string whole = folder.read("t.jsonl");
    const std::size_t failure = whole.rfind("\n{\"port\":\"failure\"");
    REQUIRE(failure != std::string::npos);
    folder.write("cut.jsonl", whole.substr(0, failure + 1));
    const auto answer = [&](const Arguments& words) {
        return Json::parse(folder.cptrace(words + Arguments{"cut.jsonl", "--json"}).output);
    };
    CHECK(answer({"branching", "--by-array"})["rows"][0][1] ==
          answer({"info"})["nodes"].get<int>() - 1);
}

TEST_CASE("the shipped tools agree with the tree and the profile") {
    Workspace folder;
    folder.text({"record", example("jobshop.mzn"), "--node-limit", "400", "-o", "t.cptrace"});
    const Json tree = folder.json({"tree", "t.cptrace"});

    std::map<std::string, std::pair<int, int>> branches;
    Json solutions = Json::array();
    int since_last = 0;
    for (const Json& node : tree["nodes"]) {
        since_last += node["kind"] == "skipped" ? 0 : 1;
        if (node["kind"] == "solution") {
            solutions.push_back({node["id"], std::exchange(since_last, 0)});
        }
        const std::string label = node["label"].is_string() ? node["label"] : "";
        if (label.starts_with("start[") && node["kind"] != "skipped") {
            auto& [all, failed] = branches[label.substr(0, label.find(']') + 1)];
            ++all;
            failed += node["kind"] == "failure" ? 1 : 0;
        }
    }
    std::map<std::string, std::pair<int, int>> listed;
    const Json branching = folder.json({"branching", "t.cptrace", "--limit", "1000"});
    for (const Json& row : branching["rows"]) {
        if (row[0].get<std::string>().starts_with("start[")) {
            listed[row[0]] = {row[1], row[2]};
        }
    }
    REQUIRE(branches.size() > 5);
    CHECK(listed == branches);

    Json found = Json::array();
    const Json improvements = folder.json({"improvements", "t.cptrace"});
    for (const Json& row : improvements["rows"]) {
        found.push_back({row[1], row[5]});
    }
    REQUIRE(!solutions.empty());
    CHECK(found == solutions);

    std::map<int, int> sizes;
    const Json profile = folder.json({"profile", "t.cptrace"});
    for (const Json& row : profile["rows"]) {
        sizes[row["line"]] = row["constraints"];
    }
    const Json lines = folder.json({"sizes", "t.cptrace"})["rows"];
    CHECK(lines.size() == sizes.size());
    for (const Json& row : lines) {
        CHECK(row[2] == sizes[row[1]]);
    }
}

} // namespace cptrace::test::plug_ins_test
