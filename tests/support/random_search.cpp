#include "random_search.hpp"

#include "random.hpp"
#include "script.hpp"

#include <cptrace/tracer/binary/writer.hpp>

namespace cptrace::test {
namespace {

constexpr std::size_t node_count = 300;
constexpr std::int64_t largest = 40;

std::size_t earlier_choice(const std::vector<SearchedNode>& nodes, Random& random, bool on_path) {
    std::size_t at = on_path ? nodes.size() - 1 : random.below(nodes.size());
    while (nodes[at].kind != Port::choice_point ||
           (nodes[at].parent != SIZE_MAX && random.one_in(3))) {
        at = nodes[at].parent;
    }
    return at;
}

} // namespace

std::vector<SearchedNode> fill_with_search(StoredTrace& trace, std::uint64_t seed,
                                           bool depth_first) {
    Random random(seed);
    fill_from_script(trace, "post a; suspend a");
    trace.header.depth_first = depth_first;
    std::vector<SearchedNode> nodes;
    SearchedNode next{.domains = std::vector(3, RangeSet{{1, largest}})};
    for (VariableDeclaration& variable : trace.catalog.variables) {
        variable.domain.values = next.domains[0];
    }
    for (std::uint64_t decisions = 0; nodes.size() < node_count;) {
        next.id = NodeId{seed % 2 == 0 ? nodes.size() : nodes.size() * 7919 % 1009};
        const bool root = next.parent == SIZE_MAX;
        next.kind =
            root ? Port::choice_point
                 : random.pick<Port>({Port::choice_point, Port::choice_point, Port::choice_point,
                                      Port::failure, Port::failure, Port::solution, Port::skipped});
        const bool works = next.kind != Port::skipped;
        next.label.clear();
        if (!root && works) {
            const std::int64_t value = random.between(1, largest);
            trace.events.push_back({Port::new_constraint, number(decision_id(decisions++)),
                                    VariableId{1}, number(Relation::not_equal), value});
            next.label = "y != " + std::to_string(value);
        }
        for (std::uint64_t left = works ? random.below(4) : 0; left > 0; --left) {
            const auto variable = static_cast<std::uint32_t>(random.below(2));
            const std::int64_t value = random.between(1, largest);
            const RangeSet gone{{value, value}};
            if (next.domains[variable].overlaps(gone.ranges())) {
                next.domains[variable].subtract(gone.ranges());
                trace.events.push_back({Port::awake, 0});
                trace.events.push_back({Port::reduce,
                                        0,
                                        VariableId{variable},
                                        solver_event::dom,
                                        0,
                                        {gone.ranges()[0]}});
                trace.events.push_back({Port::suspend, 0});
            }
        }
        next.event = trace.events.size();
        trace.events.push_back({next.kind, number(next.id)});
        nodes.push_back(next);

        next.first_event = trace.events.size();
        next.parent = nodes.size() - 1;
        if (next.kind != Port::choice_point && nodes.size() < node_count) {
            const bool restart = random.one_in(40);
            next.parent = restart ? 0 : earlier_choice(nodes, random, depth_first);
            trace.events.push_back(
                {restart ? Port::restart : Port::back_to, number(nodes[next.parent].id)});
            next.domains = nodes[next.parent].domains;
            next.parent = restart ? SIZE_MAX : next.parent;
        }
        next.depth = next.parent == SIZE_MAX ? 0 : nodes[next.parent].depth + 1;
    }
    return nodes;
}

void save_in_small_chunks(const StoredTrace& trace, const std::string& path) {
    constexpr std::uint32_t events = 50;
    binary::Writer writer(path, {.chunk_events = events});
    trace.replay(writer, events);
}

} // namespace cptrace::test
