#include <cptrace/viewers/server/api.hpp>

#include <cptrace/viewers/server/routes.hpp>

#include <fmt/format.h>

namespace cptrace::server {
namespace {

struct Route {
    std::string_view path;
    Json (*answer)(const Request&);
    /// Whether it needs the whole of every trace. Its answer is then remembered.
    bool final = false;
};

constexpr std::array routes{
    Route{"status", status},
    Route{"overview", overview},
    Route{"summary", summary, true},
    Route{"findings", findings, true},
    Route{"source", source},
    Route{"profile", profile},
    Route{"costs", costs},
    Route{"tree", tree},
    Route{"icicle", icicle},
    Route{"pixels", pixels},
    Route{"node", node},
    Route{"find", find},
    Route{"repeats", repeats, true},
    Route{"compare", compare, true},
    Route{"state", state},
    Route{"steps", steps},
    Route{"why", why},
    Route{"network", network},
    Route{"events", events},
    Route{"sql", sql},
};

Answer refusal(unsigned status, const std::string& message) {
    return {status, json::json_text({{"error", message}})};
}

} // namespace

bool Request::out_of_time() const {
    return (options.stop != nullptr && *options.stop) ||
           std::chrono::steady_clock::now() - start >= options.time_limit;
}

Slice Request::slice() const {
    return {.subtree = NodeId{query.count("subtree").value_or(UINT64_MAX)},
            .events = {query.count("from").value_or(0), query.count("to").value_or(UINT64_MAX)}};
}

Moment Request::moment() const {
    if (const std::optional<std::uint64_t> event = query.count("event")) {
        return {.event = *event};
    }
    if (const std::optional<std::uint64_t> id = query.count("node")) {
        return {NodeId{*id}};
    }
    throw Error("give a node or an event");
}

bool Request::feed(Source& source, Analyzer& analyzer) const {
    require_ports(source, analyzer.needs());
    for (EventBatch batch; !analyzer.satisfied() && source.next(batch);) {
        if (out_of_time()) {
            return false;
        }
        analyzer.consume(batch);
    }
    return true;
}

Answer Api::answer(std::string_view target) const try {
    const Query query(target);
    const auto* route = std::find_if(routes.begin(), routes.end(),
                                     [&](const Route& each) { return each.path == query.path(); });
    const std::uint64_t run = query.count("run").value_or(0);
    if (route == routes.end() || run >= traces_.size()) {
        return refusal(404, "there is no such route or run");
    }
    const Request request{query, *traces_[run], traces_, options_};
    if (!route->final) {
        return {200, json::json_text(route->answer(request))};
    }
    if (!std::all_of(traces_.begin(), traces_.end(), std::mem_fn(&LoadedTrace::loaded))) {
        return {200, R"({"pending":true})"};
    }
    const std::string key = fmt::format("{} {} {}", route->path, run, query.flag("shape"));
    if (const std::lock_guard lock(mutex_); remembered_.contains(key)) {
        return {200, remembered_.at(key)};
    }
    std::string text = json::json_text(route->answer(request));
    const std::lock_guard lock(mutex_);
    return {200, remembered_[key] = std::move(text)};
} catch (const Error& error) {
    return refusal(400, error.what());
} catch (const std::exception& error) {
    return refusal(500, std::string("internal error: ") + error.what());
}

} // namespace cptrace::server
