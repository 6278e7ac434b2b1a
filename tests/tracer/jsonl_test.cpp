#include "support/catch.hpp"
#include "support/encodings.hpp"
#include "support/random.hpp"
#include "support/random_trace.hpp"
#include "support/workspace.hpp"

#include <cptrace/tracer/jsonl/reader.hpp>

#include <nlohmann/json.hpp>

#include <sstream>

namespace cptrace::test::jsonl_test {

std::unique_ptr<StoredTrace> read_text(const std::string& text) {
    jsonl::Reader reader(std::make_unique<std::istringstream>(text), "t.jsonl");
    return std::make_unique<StoredTrace>(reader);
}

std::string random_text(StoredTrace& trace, std::size_t events) {
    const Workspace folder;
    fill_randomly(trace, 8, events);
    trace.save(folder.path("t.jsonl"));
    return folder.read("t.jsonl");
}

TEST_CASE("the manual's JSON Lines are valid traces") {
    const auto examples = blocks_in_manual("jsonl.md", "jsonl");
    REQUIRE(examples.size() == 2);
    Workspace folder;
    for (const std::string& example : examples) {
        CHECK(folder.json({"check", folder.write("t.jsonl", example)})["violations"].empty());
        CHECK(folder.json({"info", "t.jsonl"})["complete"] == true);
    }
    const Json row = folder.json({"profile", "t.jsonl"})["rows"][0];
    CHECK(row["line"] == 7);
    CHECK(row["name"] == "x < y");
    CHECK(row["reductions"] == 3);
}

TEST_CASE("a node's parent stands for a back-to, where one is needed") {
    const auto trace = read_text(R"({"port":"choice-point","node":5,"parent":-1}
        {"port":"choice-point","parent":5}
        {"port":"failure","parent":6}
        {"port":"solution","parent":5,"objective":2.0})");
    CHECK((trace->events ==
           std::vector<StoredEvent>{
               {Port::choice_point, 5},
               {Port::choice_point, 6},
               {Port::failure, 7},
               {Port::back_to, 5},
               {.port = Port::solution, .subject = 8, .detail = 2, .value = encode_real(2)}}));
    CHECK(trace->header.ports.contains(Port::back_to));
    CHECK(trace->summary.value().status == Status::satisfiable);
}

TEST_CASE("a later root stands for a restart") {
    const auto trace = read_text(R"({"port":"choice-point","parent":-1}
        {"port":"choice-point","parent":-1})");
    CHECK((trace->events == std::vector<StoredEvent>{{Port::choice_point, 0},
                                                     {Port::restart, 0},
                                                     {Port::choice_point, 1}}));
    CHECK(trace->header.ports.contains(Port::restart));
}

TEST_CASE("a parent that would undo its own node's propagation is refused") {
    CHECK_THROWS_WITH(read_text(R"({"port":"choice-point"}
        {"port":"failure","parent":0}
        {"port":"reduce","variable":"x","values":1}
        {"port":"solution","parent":0})"),
                      StartsWith("t.jsonl:4: ") && Contains(R"({"port":"back-to","node":0})"));
}

TEST_CASE("the order of keys and blank lines make no difference") {
    StoredTrace written;
    std::istringstream lines(random_text(written, 500));
    Random random(1);
    std::string shuffled;
    for (std::string line; std::getline(lines, line);) {
        const auto object = records::Json::parse(line);
        std::vector<std::string> members;
        for (const auto& [key, value] : object.items()) {
            const auto at = static_cast<std::ptrdiff_t>(random.below(members.size() + 1));
            members.insert(members.begin() + at, " \"" + key + "\" : " + value.dump());
        }
        shuffled += random.pick<std::string>({"", "\n", " \t\r\n"});
        for (const std::string& member : members) {
            shuffled += (&member == members.data() ? "{" : ",") + member;
        }
        shuffled += random.pick<std::string>({"}\n", "} \r\n", "}\r"});
    }
    CHECK(difference(*read_text(shuffled), written).empty());
}

TEST_CASE("JSON Lines read alike however they were saved, across many blocks") {
    std::u32string text;
    for (int i = 0; i < 3000; ++i) {
        text +=
            U"{\"port\":\"choice-point\",\"label\":\"é" + std::u32string(i % 7, U'ü') + U"\"}\n";
    }
    const auto forms = saved_forms(text);
    const auto expected = read_text(forms[0].second);
    CHECK(expected->events.at(2999).extra.value().text == "éüüü");
    for (const auto& [form, bytes] : forms) {
        CAPTURE(form);
        CHECK(difference(*read_text(bytes), *expected).empty());
    }
    for (const auto& [form, bytes] : saved_forms(text + U"{}\n")) {
        CHECK_THROWS_WITH(read_text(bytes), StartsWith("t.jsonl:3001: "));
    }
}

TEST_CASE("a bad line is named by its number, with the cause") {
    const auto [line, cause] = GENERATE(table<std::string, std::string>({
        {R"({"port":"failure",})", "not JSON at column 19"},
        {R"({"port":"failure")", "does not end on its line"},
        {R"([1])", "must be a JSON object"},
        {R"({"node":1})", R"("port" is missing)"},
        {R"({"port":"fail"})", "one of new-variable, "},
        {R"({"port":"back-to"})", R"("node" is missing)"},
        {R"({"port":"failure","node":1.5})", R"("node" must be a whole number)"},
        {R"({"port":"post"})", R"("constraint" or "decision" is missing)"},
        {R"({"port":"reduce","variable":"x","values":[[3,1]]})", "[low, high] pairs"},
        {R"({"port":"new-variable","variable":"x","frame_id":4})", "frame 4 is not declared"},
        {R"({"header":{}})", "must be the first line"},
        {R"({"port":"failure","x":)" + std::string(100'000, '['), "nested more than 16 deep"},
    }));
    CHECK_THROWS_WITH(
        read_text("{\"port\":\"choice-point\"}\n\n" + line + "\n{\"port\":\"failure\"}\n"),
        StartsWith("t.jsonl:3: ") && Contains(cause));
}

TEST_CASE("a solver's banner above its JSON Lines is named as a bad line") {
    Workspace folder;
    folder.write("t.jsonl", GENERATE("Solving...\n{}\n", "# trace\n{}\n"));
    CHECK_THAT(folder.cptrace({"info", "t.jsonl"}).errors, Contains("t.jsonl:1: not JSON"));
}

TEST_CASE("a newer version of JSON Lines is refused by name") {
    CHECK_THROWS_WITH(read_text(R"({"header":{"version":2}})"), Contains("version 2"));
}

TEST_CASE("garbled JSON Lines read as some events, or are refused with their line") {
    StoredTrace written;
    const std::string text = random_text(written, 40);
    Random random(2);
    for (int round = 0; round < 400; ++round) {
        try {
            const auto read = read_text(random.mutated(text));
            REQUIRE(
                std::all_of(read->events.begin(), read->events.end(),
                            [](const StoredEvent& event) { return well_formed(event.values); }));
        } catch (const Error& error) {
            REQUIRE_THAT(error.what(), StartsWith("t.jsonl:"));
        }
    }
}

} // namespace cptrace::test::jsonl_test
