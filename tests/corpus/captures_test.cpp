// Real output of other solvers, with the counts that its README gives.
#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/listening.hpp"

#include <cptrace/tracer/platform/text_file.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::test::captures_test {

std::string capture(const std::string& name) {
    return setting("CPTRACE_MODELS") + "/captures/" + name;
}

TEST_CASE("each capture has its counts from a file and over a socket", "[.corpus]") {
    const auto [name, counts] = GENERATE(table<std::string, std::vector<int>>({
        {"gecode-queens7.bin", {111, 40, 72, 0, 0}},
        {"gecode-golomb6.bin", {208, 3, 206, 0, 0}},
        {"gecode-golomb6-restarts.bin", {1986, 3, 1890, 0, 67}},
        {"gecode-queens8-threads.bin", {415, 92, 324, 0, 0}},
        {"chuffed-queens7.bin", {110, 40, 71, 0, 0}},
        {"chuffed-golomb6-restarts.bin", {250, 3, 194, 18, 12}},
        {"gnu-prolog-sorted.xml", {4, 3, 1, 0, 0}},
    }));
    Listening listener({"--once"});
    Random random(name.size());
    Client(listener).send_in_pieces(read_file(capture(name), UINT32_MAX), random);
    CHECK(listener.process->wait() == 0);
    const Workspace folder;
    for (const std::string& trace : {capture(name), listener.folder.path("run.cptrace")}) {
        CAPTURE(name, trace);
        const Json ports = folder.json({"info", trace})["ports"];
        std::vector<int> found;
        for (const char* port : {"choice-point", "solution", "failure", "skipped", "restart"}) {
            found.push_back(ports.value(port, 0));
        }
        CHECK(found == counts);
        CHECK(folder.json({"check", trace})["violations"].empty());
    }
}

TEST_CASE("the GNU Prolog trace has the states that are written in it", "[.corpus]") {
    const Workspace folder;
    const std::string trace = capture("gnu-prolog-sorted.xml");
    const std::string text = read_file(trace, UINT32_MAX);
    const auto next_value = [&](std::size_t& at, const std::string& attribute) {
        at = text.find(" " + attribute + "=\"", at) + attribute.size() + 3;
        return text.substr(at, text.find('"', at) - at);
    };
    unsigned checked = 0;
    for (auto at = text.find("<solution", text.find("</provide>")); at != std::string::npos;
         at = text.find("<solution", at)) {
        const Json state = folder.json({"state", trace, "--node", next_value(at, "nident")});
        for (const Json& variable : state["variables"]) {
            CHECK(variable["name"] == next_value(at, "vname"));
            CHECK(variable["domain"][0][0].dump() == next_value(at, "from"));
            CHECK(variable["domain"][0][1].dump() == next_value(at, "to"));
            ++checked;
        }
    }
    CHECK(checked == 6);
}

} // namespace cptrace::test::captures_test
