#include "support/catch.hpp"
#include "support/random.hpp"
#include "support/random_search.hpp"
#include "support/workspace.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/viewers/server/api.hpp>
#include <cptrace/viewers/server/query.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace cptrace::test::api_test {

/// A made-up search, open in the viewer twice over.
struct Served {
    explicit Served(bool depth_first) : made(fill_with_search(stored, 3, depth_first)) {
        save_in_small_chunks(stored, folder.path("t.cptrace"));
        trace.emplace(TraceFile(folder.path("t.cptrace")), server::ArgumentReader());
        trace->load(false);
        api.emplace(std::vector{&*trace, &*trace});
    }

    [[nodiscard]] Json ask(const std::string& target) const {
        return Json::parse(api->answer(target).json);
    }

    Workspace folder;
    StoredTrace stored;
    std::vector<SearchedNode> made;
    std::optional<server::LoadedTrace> trace;
    std::optional<server::Api> api;
};

TEST_CASE("any text comes through a request's parameters, and one past the limits is refused") {
    Random random(1);
    for (int round = 0; round < 500; ++round) {
        const std::string value = random.mutated(random.text() + "&%+?");
        std::string target = "route?a=1&b=";
        for (const char c : value) {
            target += c == ' ' ? "+" : fmt::format("%{:02X}", static_cast<unsigned char>(c));
        }
        REQUIRE(server::Query(target + "&c").text("b") == value);
    }
    CHECK_THROWS_WITH(server::Query("r?a=%4"), Contains("hexadecimal"));
    CHECK_THROWS_WITH(server::Query(std::string(40'000, 'r')), Contains("limit"));
    CHECK_THROWS_WITH(server::Query("r?a=-1").count("a"), Contains("not a whole number"));
}

TEST_CASE("each route answers a proper request with what the search was") {
    const Served served(GENERATE(true, false));
    const std::size_t nodes = served.made.size();
    const SearchedNode& node = served.made[nodes / 2];
    const std::string at_node = fmt::format("?node={}", number(node.id));
    const std::size_t events = served.stored.events.size();
    const std::vector<std::tuple<std::string, std::string, Json>> expected{
        {"status", "/runs/1/events", events},
        {"overview", "/events", events},
        {"summary", "/seconds", Json()},
        {"findings", "/failed", Json::array()},
        {"nogoods", "/count", 0},
        {"profile?by=variable", "/partial", false},
        {"costs", "/constraints", served.stored.catalog.constraints.size()},
        {"tree", "/size", nodes},
        {"icicle", "/size", nodes},
        {"pixels", "/size", nodes},
        {"node" + at_node, "/event", node.event},
        {"find?label=no-such-label", "/node", Json()},
        {"repeats", "/complete", true},
        {"compare", "/same_tree", true},
        {"state" + at_node, "/event", node.event},
        {fmt::format("steps?event={0}&from={0}&to={0}", node.event), "/steps/0/event", node.event},
        {"why" + at_node + "&variable=x&id=0", "/event", node.event},
        {"network", "/partial", false},
        {"events", "/count", events},
        {"sql?q=SELECT+count(*)+FROM+nodes", "/rows/0/0", nodes},
        {"tools", "/tools/0/name", "doctor"},
        {"tools/check?profile=generic", "/events", events},
        {"tools/state" + at_node, "/event", node.event},
        {"tools/diff?second=1", "/same_tree", true},
    };
    for (const auto& [target, field, value] : expected) {
        const server::Answer answer = served.api->answer(target);
        INFO(target << " gives " << answer.json.substr(0, 300));
        REQUIRE(answer.status == 200);
        CHECK(Json::parse(answer.json).at(Json::json_pointer(field)) == value);
    }
    CHECK(served.api->answer("tools/nothing").status == 404);
    CHECK(served.api->answer("control").status == 405);
    CHECK(served.api->answer("tools/tree?limit=x").status == 400);
    // A request cannot have a file opened.
    CHECK(served.api->answer("tools/diff?second=" + served.folder.path("t.cptrace")).status == 400);
}

TEST_CASE("every request gets an answer or a refusal, whatever its parameters") {
    const Served served(GENERATE(true, false));
    int answered = 0;
    Random random(2);
    for (int round = 0; round < 200; ++round) {
        std::string target = random.pick<std::string>(
            {"status",      "overview",   "summary",      "findings", "nogoods", "control",
             "source",      "profile",    "costs",        "tree",     "icicle",  "pixels",
             "node",        "find",       "repeats",      "compare",  "state",   "steps",
             "why",         "network",    "events",       "sql",      "tools",   "tools/tree",
             "tools/state", "tools/dump", "tools/profile"});
        for (const char* name : {"?x", "&node", "&event", "&first", "&end", "&reveal", "&after",
                                 "&from", "&to", "&subtree", "&id", "&line", "&page", "&limit"}) {
            target += name[0] == '?' || random.one_in(5)
                          ? fmt::format("{}={}", name, random.integer())
                          : "";
        }
        target = random.one_in(5) ? random.mutated(target) : target;
        const server::Answer answer = served.api->answer(target);
        CAPTURE(target, answer.json.substr(0, 200));
        REQUIRE(answer.status < 500);
        REQUIRE(Json::parse(answer.json).contains("error") == (answer.status != 200));
        answered += answer.status == 200 ? 1 : 0;
    }
    CHECK(answered > 60);
}

TEST_CASE("work on a path ends when its time is up, and later answers are as they were") {
    Served served(GENERATE(true, false));
    const Served fresh(served.stored.header.depth_first);
    const server::Api hurried({&*served.trace}, {.time_limit = std::chrono::milliseconds(0)});
    for (const char* target :
         {"state?event=90", "steps?event=90", "why?event=90&variable=x&id=0"}) {
        CHECK_THAT(hurried.answer(target).json, Contains("--time-limit"));
    }
    Random random(3);
    int interrupted = 0;
    for (int round = 0; round < 60; ++round) {
        const NodeId node = served.made[random.below(served.made.size())].id;
        std::uint64_t calls_left = random.below(6);
        try {
            (void)served.trace->detail({node}, [&] {
                if (calls_left-- == 0) {
                    throw Error("enough");
                }
            });
        } catch (const Error&) {
            ++interrupted;
        }
        const std::string target = fmt::format("state?node={}", number(node));
        REQUIRE(served.ask(target).at("arrays") == fresh.ask(target).at("arrays"));
    }
    CHECK(interrupted > 10);
}

TEST_CASE("the icicle and the pixels of a small tree have each node at its depth") {
    const Served served(true);
    const std::size_t first = 20;
    const std::size_t end = std::min<std::size_t>(served.made.size(), 300);
    const std::string window = fmt::format("?first={}&end={}", first, end);
    const Json pixels = served.ask("pixels" + window);
    const Json cells = served.ask("icicle" + window)["entries"];
    REQUIRE(pixels["columns"].size() == end - first);
    REQUIRE(cells.size() == end - first + served.made[first].depth);
    for (std::size_t at = first; at < end; ++at) {
        const SearchedNode& node = served.made[at];
        REQUIRE(pixels["columns"][at - first]["first_row"] ==
                node.depth / pixels["row_height"].get<unsigned>());
        REQUIRE(cells[cells.size() - (end - at)]["id"] == number(node.id));
        REQUIRE(cells[cells.size() - (end - at)]["depth"] == node.depth);
    }
}

TEST_CASE("a sampled event has the domain that the search had after it") {
    const Served served(GENERATE(true, false));
    unsigned checked = 0;
    for (std::size_t at = 1; at < served.made.size(); at += 7) {
        const SearchedNode& node = served.made[at];
        const Json sample =
            served.ask(fmt::format("events?from={}&to={}", node.first_event, node.event));
        REQUIRE(sample["events"].size() == node.event + 1 - node.first_event);
        std::map<std::size_t, Json> latest;
        for (const Json& event : sample["events"]) {
            if (event["port"] == "reduce") {
                latest[event["variable_id"]] = event;
            }
        }
        for (const auto& [id, event] : latest) {
            REQUIRE(event.value("size", 0U) == node.domains[id].size());
            ++checked;
        }
    }
    CHECK(checked > 10);
}

} // namespace cptrace::test::api_test
