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
    CHECK_THROWS_WITH(server::Query("r?a=-1").count("a"), Contains("not a count"));
}

TEST_CASE("every request gets an answer or a refusal, whatever its parameters") {
    const Served served(GENERATE(true, false));
    Random random(2);
    for (int round = 0; round < 200; ++round) {
        std::string target = random.pick<std::string>(
            {"status", "overview", "summary", "findings", "nogoods", "control",
             "source", "profile",  "costs",   "tree",     "icicle",  "pixels",
             "node",   "find",     "repeats", "compare",  "state",   "steps",
             "why",    "network",  "events",  "sql"});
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
    }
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
