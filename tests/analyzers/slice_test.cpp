#include "support/catch.hpp"
#include "support/random_search.hpp"
#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

namespace cptrace::test::slice_test {

TEST_CASE("a profile of a slice counts the events of just its nodes") {
    const unsigned seed = GENERATE(2, 3);
    const bool depth_first = GENERATE(true, false);
    StoredTrace trace;
    const std::vector<SearchedNode> made = fill_with_search(trace, seed, depth_first);
    const Workspace folder;
    save_in_small_chunks(trace, folder.path("t.cptrace"));

    const auto check = [&](const Arguments& slice, const std::function<bool(std::size_t)>& holds) {
        std::uint64_t expected = 0;
        for (std::size_t i = 0; i < made.size(); ++i) {
            for (EventNumber event = made[i].first_event; holds(i) && event < made[i].event;
                 ++event) {
                expected += trace.events[event].port == Port::reduce ? 1 : 0;
            }
        }
        const Json profile = folder.json(Arguments{"profile", "t.cptrace"} + slice);
        std::uint64_t counted = 0;
        for (const Json& row : profile["rows"]) {
            counted += row["reductions"].get<std::uint64_t>();
        }
        CAPTURE(seed, depth_first, slice);
        CHECK(counted == expected);
    };
    const auto solutions_before = [&](std::size_t end) {
        return std::count_if(made.begin(), made.begin() + static_cast<std::ptrdiff_t>(end),
                             [](const SearchedNode& node) { return node.kind == Port::solution; });
    };

    check({"--depth", "2..4"},
          [&](std::size_t i) { return made[i].depth >= 2 && made[i].depth <= 4; });
    check({"--solutions", "3..9"},
          [&](std::size_t i) { return solutions_before(i) >= 3 && solutions_before(i) < 9; });
    for (std::size_t top = 0; top < made.size(); top += 37) {
        check({"--node", std::to_string(number(made[top].id))}, [&](std::size_t i) {
            while (i != top && i != SIZE_MAX) {
                i = made[i].parent;
            }
            return i == top;
        });
    }
}

TEST_CASE("a slice with no events is refused, and not shown as zeros") {
    StoredTrace trace;
    fill_with_search(trace, 0, true);
    const Workspace folder;
    trace.save(folder.path("t.cptrace"));
    const Arguments slice =
        GENERATE(Arguments{"--depth", "900..901"}, Arguments{"--node", "900"},
                 Arguments{"--solutions", "900.."}, Arguments{"--depth", "3..x"});
    const Outcome outcome = folder.cptrace(Arguments{"profile", "t.cptrace"} + slice);
    CHECK(outcome.exit_code == 2);
    CHECK(outcome.output.empty());
}

} // namespace cptrace::test::slice_test
