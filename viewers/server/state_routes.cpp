// The domains, the store and a picture at one moment.
#include <cptrace/viewers/json/path_parts.hpp>
#include <cptrace/viewers/server/state_parts.hpp>

namespace cptrace::server {
namespace {

constexpr std::size_t most_decisions = 200;

/// The newest of the derived constraints that the filter lets through.
void add_store(Json& result, const Request& request, const State& state) {
    constexpr std::size_t most_held = 400;
    const Catalog& catalog = request.trace.catalog();
    const std::string filter = request.query.text("filter");
    std::vector<ConstraintAt> held = held_constraints(state, request.query.flag("changed"));
    std::erase_if(held, [&](const ConstraintAt& each) {
        return !filter.empty() &&
               current_text(catalog, state, each.id).find(filter) == std::string::npos;
    });
    result["store_count"] = held.size();
    Json& list = result["store"] = Json::array();
    for (const ConstraintAt& each : std::span(held).last(std::min(held.size(), most_held))) {
        list.push_back(json::constraint_of(catalog, each.id));
        list.back()["text"] = current_text(catalog, state, each.id);
        list.back()["fresh"] = each.is_new() && state.parent != NodeId::none;
    }
}

} // namespace

Json state(const Request& request) {
    const auto [lock, detail] = request.trace.detail(request.moment(), request.watcher());
    State found = detail.marked(read_state(detail.reader(), detail.path()));
    const std::size_t hidden = std::max(found.decisions.size(), most_decisions) - most_decisions;
    found.decisions.erase(found.decisions.begin(), found.decisions.begin() + hidden);
    Json result = json::state_head_of(found, request.trace.catalog());
    result["enumerations"] = Json::object();
    add_arrays(result, request, found);
    add_store(result, request, found);
    add_pictures(result, request, found);
    return result;
}

} // namespace cptrace::server
