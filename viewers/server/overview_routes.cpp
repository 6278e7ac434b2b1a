// What a run is, in brief, and how far it has been read.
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
        // The summary of one that grows is not safe to read, and says nothing yet.
        list.back().update(json::standing_of(events ? Standing::of(*trace) : Standing{false}));
    }
    return {{"runs", list}, {"listening", options.listening}};
}

Json overview(const Request& request) {
    TraceInfo info = request.trace.info();
    if (std::string& answer = info.summary.answer; answer.size() > longest_answer) {
        answer = answer.substr(0, longest_answer) + "…";
    }
    Json result = json::info_of(info);
    result["running"] = request.trace.grows() && !request.trace.loaded();
    return result;
}

Json summary(const Request& request) {
    const auto totals = request.trace.totals();
    const TreeIndex& index = totals.tree();
    // While a large trace is being read, there is time only for its objective.
    constexpr std::uint64_t most_while_reading = 200'000;
    const bool in_part = !request.trace.loaded() && index.size() > most_while_reading;
    Json result = json::tree_summary_of({index, request.trace.catalog()}, request.trace.header(),
                                        in_part ? Span{} : index.all());
    if (const Effort all = index.effort(index.all()); in_part) {
        result.update({{"nodes", all.nodes()},
                       {"seconds", json::known(request.trace.header().sampled, all.seconds())}});
    }
    result["objective"] = thinned(result["objective"]);
    result["depths"] = thinned(result["depths"]);
    if (Json& variables = result["variables"]; variables.size() > most_branched) {
        variables.erase(variables.begin() + most_branched, variables.end());
    }
    return result;
}

} // namespace cptrace::server
