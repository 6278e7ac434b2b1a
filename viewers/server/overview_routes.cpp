// What a run is, in brief, and how far it has been read.
#include <cptrace/schema/file_names.hpp>
#include <cptrace/schema/outside_solver.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/json/tree_parts.hpp>
#include <cptrace/viewers/server/routes.hpp>

namespace cptrace::server {
namespace {

constexpr std::size_t longest_answer = 100'000;
constexpr std::size_t most_points = 1000;
constexpr std::size_t most_branched = 50;

/// Evenly spaced members, with the first and the last.
Json thinned(const Json& list) {
    if (list.size() <= most_points) {
        return list;
    }
    Json kept = Json::array();
    for (std::size_t i = 0; i < most_points; ++i) {
        kept.push_back(list[i * (list.size() - 1) / (most_points - 1)]);
    }
    return kept;
}

} // namespace

Json standing_so_far(const LoadedTrace& trace) {
    // The summary of one that grows is not safe to read, and says nothing yet.
    return json::standing_of(trace.event_count() ? Standing::of(trace) : Standing{false});
}

Json status(std::span<const ServedRun> runs, const ApiOptions& options) {
    Json list = Json::array();
    for (const auto& [trace, control] : runs) {
        const std::optional<EventNumber> events = trace->event_count();
        list.push_back({{"trace", trace->name()},
                        {"model", trace->header().model},
                        {"loaded", trace->loaded()},
                        {"events", json::known(events.has_value(), events.value_or(0))},
                        {"events_loaded", trace->events_loaded()},
                        {"damage", trace->damage()},
                        {"control", control_of(control.get())}});
        list.back().update(standing_so_far(*trace));
    }
    return {{"runs", list}, {"listening", options.listening}};
}

Json overview(const Request& request) {
    TraceInfo info = request.trace.info();
    std::erase_if(info.summary.statistics, [](const Property& each) {
        return each.name == solution_statistic || each.name == constants_statistic;
    });
    if (std::string& answer = info.summary.answer; answer.size() > longest_answer) {
        answer = answer.substr(0, longest_answer) + "…";
    }
    Json result = json::info_of(info);
    result["running"] = request.trace.grows() && !request.trace.loaded();
    if (!unreported(info.header).empty()) {
        Json points = Json::array();
        const auto totals = request.trace.totals();
        for (const Progress& each : totals.progress()) {
            points.push_back({{"seconds", each.seconds},
                              {"objective", json::objective_of(each.objective)},
                              {"bound", json::objective_of(each.bound)}});
        }
        result["progress"] = thinned(points);
    }
    const Catalog& catalog = request.trace.catalog();
    Json& labels = result["file_labels"] = Json::array();
    for (std::uint32_t id = 0; id < catalog.files.size(); ++id) {
        if (!catalog.files[id].library) {
            labels.push_back({catalog.files[id].name, file_label(catalog, FileId{id})});
        }
    }
    return result;
}

Json summary(const Request& request) {
    const auto totals = request.trace.totals();
    const TreeIndex& index = totals.tree();
    // While a large trace is being read, there is time only for its objective.
    constexpr std::uint64_t most_while_reading = 200'000;
    const Slice slice = request.slice();
    const bool in_part =
        !request.trace.loaded() && index.size() > most_while_reading && slice.is_whole();
    const Span span = subtree_asked(request, index);
    Json result = json::tree_summary_of({index, request.trace.catalog()}, request.trace.header(),
                                        in_part ? Span{} : span, slice.events);
    const Effort all = index.effort(index.all());
    result["whole"] = {{"nodes", all.nodes()},
                       {"seconds", json::known(request.trace.header().sampled, all.seconds())}};
    if (in_part) {
        result.update(Json(result["whole"]));
    }
    if (!slice.is_whole()) {
        std::erase_if(result["objective"].get_ref<Json::array_t&>(), [&](const Json& each) {
            const std::uint64_t at =
                number(index.nodes().find(NodeId{each["node"].get<std::uint64_t>()}));
            return at < span.first || at >= span.end || !slice.events.contains(each["event"]);
        });
    }
    result["objective"] = thinned(result["objective"]);
    result["depths"] = thinned(result["depths"]);
    if (Json& variables = result["variables"]; variables.size() > most_branched) {
        variables.erase(variables.begin() + most_branched, variables.end());
    }
    return result;
}

} // namespace cptrace::server
