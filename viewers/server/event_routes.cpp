// What is read from the events on request: networks and samples.
#include <cptrace/analyzers/dump/event_sampler.hpp>
#include <cptrace/analyzers/network/network_reader.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/server/routes.hpp>

namespace cptrace::server {
namespace {

constexpr std::uint64_t matrix_nodes = 80;
constexpr std::uint64_t most_network_nodes = 400;
constexpr std::size_t most_sampled_events = 2000;

/// The events of the request's slice, in order. Only a depth-first subtree has them in one piece.
std::vector<Span> events_asked(const Request& request) {
    const Slice slice = request.slice();
    std::vector<Span> spans;
    const auto add = [&](EventNumber first, EventNumber last) {
        if (const NumberRange both{std::max(first, slice.events.first),
                                   std::min(last, slice.events.last)};
            !both.empty()) {
            spans.push_back({both.first, both.last + 1});
        }
    };
    if (slice.subtree == NodeId::none) {
        if (const EventNumber all = request.trace.summary().events(); all > 0) {
            add(0, all - 1);
        }
        return spans;
    }
    const auto totals = request.trace.totals();
    const NodeStore& nodes = totals.tree().nodes();
    const Span subtree = subtree_asked(request, totals.tree());
    const auto first_event = [](const TreeNode& node) {
        return node.event + 1 - node.own.all_events();
    };
    if (request.trace.header().depth_first) {
        add(first_event(nodes.at(position_at(subtree.first))),
            nodes.at(position_at(subtree.end - 1)).event);
        return spans;
    }
    nodes.scan(subtree.first, subtree.end, [&](Position /*at*/, const TreeNode& node) {
        add(first_event(node), node.event);
        return true;
    });
    std::ranges::sort(spans, {}, &Span::first);
    return spans;
}

} // namespace

Json network(const Request& request) {
    LoadedTrace& trace = request.trace;
    const Slice slice = request.slice();
    const auto grain = static_cast<Grain>(request.query.choice("by", grain_names).value_or(0));
    const auto link = static_cast<Link>(
        request.query.choice("count", link_names).value_or(number(best_link(trace.header()))));
    std::optional<Network> whole;
    if (slice.is_whole() && grain == Grain::line && link == Link::wakeups) {
        const auto totals = trace.totals();
        whole = totals.wakeups() != nullptr ? std::optional(totals.wakeups()->result()) : whole;
    }
    bool finished = true;
    if (!whole) {
        Session session(trace, request.session_options());
        NetworkReader reader(session.file(), session.source(), slice, grain, link,
                             session.arguments());
        session.read(reader.sliced());
        finished = !session.partial();
        whole = reader.result();
    }
    const std::uint64_t most =
        std::min(request.query.count("limit").value_or(matrix_nodes), most_network_nodes);
    Json result = Json::parse(json::object_text([&](json::ObjectWriter& writer) {
        json::write_network(writer, heaviest_part(*whole, most), trace.catalog());
    }));
    result.update({{"slice", json::slice_of(slice)},
                   {"node_count", whole->nodes.size()},
                   {"partial", !finished}});
    return result;
}

Json events(const Request& request) {
    const Catalog& catalog = request.trace.catalog();
    const std::vector<Span> spans = events_asked(request);
    std::uint64_t count = 0;
    for (const Span& span : spans) {
        count += span.end - span.first;
    }
    const auto paths = request.trace.paths();
    Json list = Json::array();
    for (const SampledEvent& event : sample_events(paths.reader, spans, most_sampled_events,
                                                   [&] { return request.out_of_time(); })) {
        Json item{{"event", event.number}, {"port", name(event.port)}, {"depth", event.depth}};
        if (event.constraint != ConstraintId::none) {
            item.update(json::constraint_of(catalog, event.constraint));
            item["constraint_id"] =
                json::known(!is_decision(event.constraint), number(event.constraint));
        }
        if (const VariableDeclaration* variable = catalog.find(event.variable)) {
            item["variable"] = catalog.name(event.variable);
            item["variable_id"] = number(event.variable);
            if (event.size > 0 && variable->type != VariableType::real) {
                item.update({{"minimum", event.minimum}, {"size", event.size}});
            }
        }
        list.push_back(std::move(item));
    }
    return {{"count", count}, {"partial", request.out_of_time()}, {"events", list}};
}

} // namespace cptrace::server
