#include "support/catch.hpp"
#include "support/path_oracle.hpp"
#include "support/random_model.hpp"
#include "support/random_search.hpp"
#include "support/script.hpp"

#include <cptrace/analyzers/state/state.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::test::state_at_test {

TEST_CASE("the state at each node is the one that the search had there, in any carrier") {
    const unsigned seed = GENERATE(0, 1);
    const bool depth_first = GENERATE(true, false);
    const std::string file = GENERATE("t.cptrace", "t.sqlite", "t.jsonl");
    StoredTrace trace;
    const std::vector<SearchedNode> made = fill_with_search(trace, seed, depth_first);
    const Workspace folder;
    file == "t.cptrace" ? save_in_small_chunks(trace, folder.path(file))
                        : trace.save(folder.path(file));
    PathReader reader{TraceFile(folder.path(file))};
    for (std::size_t i = 0; i < made.size(); i += file == "t.cptrace" ? 1 : 29) {
        const SearchedNode& node = made[i];
        CAPTURE(seed, depth_first, file, i);
        const State state = read_state(
            reader, reader.find(i % 2 == 0 ? Moment{node.id} : Moment{.event = node.event}));
        REQUIRE(state.moment.node == node.id);
        REQUIRE(state.depth == node.depth);
        for (std::size_t id = 0; id < node.domains.size(); ++id) {
            const VariableAt& variable = state.variables.at(id);
            REQUIRE(variable.domain.values == node.domains[id]);
            if (node.parent != SIZE_MAX) {
                REQUIRE(variable.before.value_or(variable.domain).values ==
                        made[node.parent].domains[id]);
            }
        }
    }
}

TEST_CASE("a reader that uses the trunk gives each node's state, and the same events") {
    const unsigned seed = GENERATE(range(0U, 4U));
    const EventNumber thickness = GENERATE(0, 40);
    const std::size_t room = GENERATE(600, 1'000'000);
    CAPTURE(seed, thickness, room);
    StoredTrace trace;
    const std::vector<SearchedNode> made = fill_with_search(trace, seed, true);
    for (std::size_t i = 0; i < trace.events.size(); i += 3) {
        trace.events[i].extra = Extra{.text = std::to_string(i)};
    }
    const Workspace folder;
    save_in_small_chunks(trace, folder.path("t.cptrace"));
    Trunk trunk({thickness, room});
    analyze(*open_trace(folder.path("t.cptrace")), trunk);
    PathReader reader{TraceFile(folder.path("t.cptrace"))};
    reader.use(trunk);
    struct Comparer final : Analyzer {
        explicit Comparer(const StoredTrace& whole) : whole(whole) {}
        [[nodiscard]] PortSet needs() const override { return {}; }
        void consume(const EventBatch& batch) override {
            StoredTrace part;
            part.write(batch);
            REQUIRE(std::ranges::equal(
                part.events,
                std::span(whole.events).subspan(batch.first_event, batch.events.size())));
        }
        const StoredTrace& whole;
    } comparer(trace);
    for (std::size_t i = 0; i < made.size(); ++i) {
        const SearchedNode& node = made[i * 131 % made.size()];
        const Path path = reader.find({node.id});
        reader.replay(path, comparer);
        const State state = read_state(reader, path);
        REQUIRE(state.moment.event == node.event);
        REQUIRE(state.depth == node.depth);
        for (std::size_t id = 0; id < node.domains.size(); ++id) {
            REQUIRE(state.variables.at(id).domain.values == node.domains[id]);
        }
    }
    CHECK_FALSE(trunk.path_to(made[0].id).empty());
    std::size_t kept = 0;
    for (EventNumber event = 0; event < trace.events.size(); ++event) {
        kept += trunk.find(event) ? 1 : 0;
    }
    CHECK(kept < room);
}

TEST_CASE("the state of a random model is the one that Gecode held") {
    const unsigned seed = GENERATE(range(0U, 25U));
    CAPTURE(seed);
    Workspace folder;
    folder.text({"record", folder.write("m.fzn", random_flatzinc(seed)), "-a", "--node-limit",
                 "300", "-o", "full.cptrace"});
    require_true_states(folder, 10);
}

TEST_CASE("a variable's history has its changes on the path, and no others") {
    StoredTrace trace;
    const EventNumber last = fill_from_script(
        trace, "post a; reduce a x 1; suspend a; choice-point n0; awake a; reduce a x 2; "
               "failure n1; back-to n0; post b; reduce b y 1; awake a; !reduce a x 3; solution n2");
    const Workspace folder;
    trace.save(folder.path("t.cptrace"));
    const Json state = folder.json({"state", "t.cptrace", "--node", "2", "--var", "x"});
    REQUIRE(state["history"].size() == 2);
    CHECK(state["history"][1]["event"] == last);
    CHECK(state["history"][1]["line"] == 1);
    CHECK(state["variables"].at(0)["domain"] == Json::parse("[[2, 2]]"));
    CHECK(folder.json({"state", "t.cptrace", "--event",
                       std::to_string(last - 1)})["variables"][0]["domain"] ==
          Json::parse("[[2, 3]]"));
}

TEST_CASE("state says what is missing, and how to get it") {
    const auto [options, words] = GENERATE(table<Arguments, std::string>({
        {{"full.cptrace", "--node", "999999"}, "has no node 999999"},
        {{"full.cptrace", "--event", "99999999"}, "has no event 99999999"},
        {{"full.cptrace", "--node", "0", "--var", "nope"}, "Its names are like x0"},
        {{"full.cptrace"}, "--node N"},
        {{"none.cptrace", "--node", "0"}, "--level full"},
        {{"search.cptrace", "--event", "0"}, "replayed for a node"},
    }));
    Workspace folder;
    folder.write("m.fzn", random_flatzinc(1));
    for (const std::string level : {"full", "search", "none"}) {
        folder.text({"record", "m.fzn", "--level", level, "-o", level + ".cptrace"});
    }
    const Outcome outcome = folder.cptrace(Arguments{"state"} + options);
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors, Contains(words));
}

} // namespace cptrace::test::state_at_test
