// CP-Profiler's formats, and OADymPPaC XML.
#include "support/catch.hpp"
#include "support/listening.hpp"
#include "support/random_search.hpp"

#include <cptrace/tracer/carriers.hpp>

#include <cptrace/schema/error.hpp>

#include <nlohmann/json.hpp>

#include <numeric>

namespace cptrace::test::foreign_test {

/// Each node's kind, depth and label.
std::vector<std::string> shape_of(const Workspace& folder, const std::string& trace) {
    std::vector<std::string> nodes;
    const Json tree = folder.json({"tree", trace});
    for (const Json& node : tree["nodes"]) {
        nodes.push_back(Json{node["kind"], node["depth"], node["label"]}.dump());
    }
    return nodes;
}

const std::string learning = start_frame("{\"name\": \"a \"b\" c\"\n}") + node_frame(5, -1, 2) +
                             node_frame(6, 5, 0, "X_1_==1") +
                             node_frame(6, 5, 1, "", " X_1_!=1 X_11_>2") +
                             node_frame(7, 5, 1, "X_1_!=1", "false", R"({"nogoods":[6,99]})");

TEST_CASE("a CP-Profiler stream gives its tree, its names and its nogoods by use") {
    Workspace folder;
    folder.write("t.bin", learning);
    folder.write("t.paths", "X_1_\tq[1]\tm.mzn|1|1|1|2;\n3\t3\tm.mzn|2|1|2|9;\n");
    CHECK(folder.json({"info", "t.bin"})["model"] == "a \"b\" c");
    folder.text({"convert", "t.bin", "saved.db"});
    for (const char* trace : {"t.bin", "saved.db"}) {
        CHECK(shape_of(folder, trace) == std::vector<std::string>{R"(["choice-point",0,""])",
                                                                  R"(["solution",1,"q[1]==1"])",
                                                                  R"(["failure",1,"q[1]!=1"])"});
        CHECK(folder.json({"nogoods", trace})["nogoods"] ==
              Json::parse(
                  R"([{"node":1,"uses":1,"text":"q[1]!=1 X_11_>2","lines":[],"places":[]},
                    {"node":2,"uses":0,"text":"false","lines":[],"places":[]}])"));
    }
    CHECK(folder
              .run({"sqlite3", "saved.db",
                    "SELECT NodeID, ParentID, Alternative, NKids, Status FROM Nodes"})
              .output == "0|-1|-1|2|2\n1|0|0|0|0\n2|0|1|0|1\n");
    (void)folder.run(
        {"sqlite3", "saved.db", "DROP TABLE Info; INSERT INTO Nodes VALUES (3, 0, 2, 0, 4, '')"});
    CHECK(folder.json({"info", "saved.db"})["nodes"] == 3);
}

TEST_CASE("a random tree comes through CP-Profiler's protocol in any order of its nodes") {
    for (unsigned seed = 0; seed < 10; ++seed) {
        Random random(seed);
        std::vector<std::int32_t> parents{-1};
        std::vector<std::string> frames;
        while (parents.size() < 60) {
            parents.push_back(static_cast<std::int32_t>(random.below(parents.size())));
        }
        for (std::int32_t node = 0; node < 60; ++node) {
            const bool inner = std::count(parents.begin(), parents.end(), node) != 0;
            frames.insert(
                frames.begin() + random.below(frames.size() + 1),
                node_frame(node, parents[node], inner ? 2 : node % 2, std::to_string(node)));
        }
        Workspace folder;
        const Json nodes =
            folder.json({"tree", folder.write("t", std::accumulate(frames.begin(), frames.end(),
                                                                   start_frame("{}")))})["nodes"];
        REQUIRE(nodes.size() == parents.size());
        for (const Json& node : nodes) {
            const Json parent =
                node["parent"].is_null() ? Json("-1") : nodes[node["parent"].get<int>()]["label"];
            REQUIRE(parent ==
                    std::to_string(parents[std::stoul(node["label"].get<std::string>())]));
        }
    }
}

TEST_CASE("a run comes back from XML with its tree, domains and counts, and its losses are told") {
    const Workspace folder;
    folder.text({"record", example("queens.mzn"), "-Dn=6", "-a", "-o", "t.cptrace"});
    CHECK_THAT(folder.cptrace({"convert", "t.cptrace", "t.xml"}).errors,
               Contains("cannot hold") && Contains("the FlatZinc"));
    CHECK(shape_of(folder, "t.xml") == shape_of(folder, "t.cptrace"));
    CHECK(folder.json({"check", "t.xml"})["violations"].empty());
    for (const char* node : {"0", "7", "20"}) {
        const auto domains = [&](const char* trace) {
            Json variables = folder.json({"state", trace, "--node", node})["variables"];
            std::transform(variables.begin(), variables.end(), variables.begin(),
                           [](const Json& each) {
                               return Json{each["name"], each["domain"]};
                           });
            return variables;
        };
        CHECK(domains("t.xml") == domains("t.cptrace"));
    }
    CHECK(folder.json({"info", "t.xml"})["ports"]["awake"] ==
          folder.json({"info", "t.cptrace"})["ports"]["awake"]);
}

const std::string document = R"xml(<?xml version="1.0"?><gentra4cp><packet>
<new-variable chrono="1" vident="a"><vardomain><values>1 2</values><range from="5" to="7"/></vardomain></new-variable>
<choice-point chrono="2" depth="0" nident="top"/></packet>
<new-constraint chrono="3" cident="k" cinternal="ne(a,6)"/><post chrono="4" cident="k"/>
<reduce chrono="5" vident="a"><vardomain min="5" max="5"/></reduce>
<solution chrono="6" nident="s" val="3"/><back-to chrono="7" depth="0"/><failure chrono="8" nident="f"/>
</gentra4cp>)xml";

TEST_CASE("XML may use packets, named nodes, and domains for deltas") {
    Workspace folder;
    folder.write("t", document);
    CHECK(folder.json({"check", "t"})["violations"].empty());
    CHECK(folder.json({"state", "t", "--node", "1"})["variables"][0]["domain"].dump() == "[[5,5]]");
    CHECK(folder.json({"state", "t", "--node", "2"})["variables"][0]["domain"].dump() ==
          "[[1,2],[5,7]]");
    CHECK(folder.json({"info", "t"})["objective"] == 3);
    CHECK(folder.cptrace({"info", folder.write("t", document.substr(0, document.size() - 30))})
              .exit_code == 3);
}

TEST_CASE("faulty XML is refused with its line, and no entity is read") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {"<!DOCTYPE gentra4cp [\n<!ENTITY e SYSTEM 't'>]><gentra4cp>&e;</gentra4cp>", "t:2:"},
        {"<html/>", "no OADymPPaC trace"},
        {"<gentra4cp>\n<post cident='k'/></gentra4cp>",
         "t:2: in <post>: the constraint 'k' is not declared"},
        {"<gentra4cp>\n\n<a></b></gentra4cp>", "t:3:6: mismatched tag"},
        {"<gentra4cp><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a>"
         "<a><a><a><a><a><a><a>",
         "nested past"},
    }));
    Workspace folder;
    const Outcome outcome = folder.cptrace({"info", folder.write("t", text)});
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors, Contains(message));
}

TEST_CASE("a mutated stream or document is read or refused") {
    Random random(1);
    Workspace folder;
    unsigned read = 0;
    for (int round = 0; round < 600; ++round) {
        try {
            const auto source = open_trace(folder.path(
                folder.write("t", random.mutated(round % 2 == 0 ? learning : document))));
            read += StoredTrace(*source).events.empty() ? 0 : 1;
        } catch (const Error& error) {
            REQUIRE_THAT(error.what(), Contains("/t"));
        }
    }
    CHECK(read > 50);
}

} // namespace cptrace::test::foreign_test
