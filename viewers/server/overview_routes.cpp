// What a run is, in brief, and how far it has been read.
#include <cptrace/viewers/json/diagnosis_json.hpp>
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

Json status(const Request& request) {
    Json runs = Json::array();
    for (const LoadedTrace* trace : request.traces) {
        const TraceInfo info = trace->info();
        runs.push_back({{"trace", info.trace},
                        {"model", info.header.model},
                        {"loaded", trace->loaded()},
                        {"events", info.summary.events()},
                        {"events_loaded", trace->events_loaded()},
                        {"damage", trace->damage()}});
    }
    return {{"runs", runs}};
}

Json overview(const Request& request) {
    TraceInfo info = request.trace.info();
    if (std::string& answer = info.summary.answer; answer.size() > longest_answer) {
        answer = answer.substr(0, longest_answer) + "…";
    }
    return json::info_of(info);
}

Json findings(const Request& request) {
    LoadedTrace& trace = request.trace;
    return Json::parse(
        json::render_diagnosis(trace.diagnosis(), trace.catalog(), trace.damage().empty()));
}

Json summary(const Request& request) {
    const auto totals = request.trace.totals();
    const TreeIndex& index = totals.tree();
    Json result = json::tree_summary_of({index, request.trace.catalog()}, request.trace.header(),
                                        index.all());
    result["objective"] = thinned(result["objective"]);
    result["depths"] = thinned(result["depths"]);
    if (Json& variables = result["variables"]; variables.size() > most_branched) {
        variables.erase(variables.begin() + most_branched, variables.end());
    }
    return result;
}

} // namespace cptrace::server
