#include <cptrace/viewers/server/api.hpp>

#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/server/routes.hpp>

#include <fmt/format.h>

namespace cptrace::server {
namespace {

/// Whether a route needs a trace that has been read to its end. Its answer then is remembered.
/// One that needs `no_hold` holds the trace itself, for less time, and gives its own standing.
enum class Needs : std::uint8_t { no_hold, nothing, whole_if_read, whole, two_whole };

struct Route {
    std::string_view path;
    Json (*answer)(const Request&);
    Needs needs = Needs::nothing;
};

constexpr std::array routes{
    Route{"overview", overview},
    Route{"summary", summary, Needs::whole_if_read},
    Route{"findings", findings, Needs::whole},
    Route{"source", source},
    Route{"profile", profile},
    Route{"costs", costs},
    Route{"tree", tree},
    Route{"icicle", icicle},
    Route{"pixels", pixels},
    Route{"node", node},
    Route{"find", find},
    Route{"repeats", repeats, Needs::whole},
    Route{"nogoods", nogoods},
    Route{"compare", compare, Needs::two_whole},
    Route{"state", state},
    Route{"steps", steps},
    Route{"why", why},
    Route{"network", network},
    Route{"events", events},
    Route{"sql", sql, Needs::no_hold},
    Route{"control", control, Needs::no_hold},
    Route{"tools", tool_list},
};

constexpr const char* pending = R"({"pending":true})";

Answer refusal(unsigned status, const std::string& message) {
    return {status, json::json_text({{"error", message}})};
}

/// The tool that a path such as `tools/profile` names, or null.
const tools::Tool* tool_at(std::string_view path, const ApiOptions& options) {
    constexpr std::string_view prefix = "tools/";
    return path.starts_with(prefix) ? toolbox_in(options).find(path.substr(prefix.size()))
                                    : nullptr;
}

/// A route's result, with what every answer says of the traces behind it.
std::string answer_text(const Route& route, const Request& request) {
    Json result = route.answer(request);
    const Standing standing =
        route.needs == Needs::two_whole
            ? Standing::of(*request.runs[0].trace).with(Standing::of(*request.runs[1].trace))
            : Standing::of(request.trace);
    // A tool that the route has called may have met damage that the loading has not.
    if (result.value("stopped_by", Json()) != "damage") {
        result.update(json::standing_of(standing));
    }
    return json::json_text(result);
}

} // namespace

const tools::Toolbox& toolbox_in(const ApiOptions& options) {
    static const tools::Toolbox built_in;
    return options.toolbox != nullptr ? *options.toolbox : built_in;
}

const tools::Toolbox& Request::toolbox() const {
    return toolbox_in(options);
}

bool Request::out_of_time(int limits) const {
    return (options.stop != nullptr && *options.stop) || (abandoned != nullptr && *abandoned) ||
           (std::chrono::steady_clock::now() - start) / limits >= options.time_limit;
}

std::function<void()> Request::watcher() const {
    // A state or a reason has no partial answer, so it is waited for longer.
    static constexpr int patience = 6;
    return [this] {
        if (out_of_time(patience)) {
            throw Error(fmt::format(
                "The path to this moment took more than {:g} s to read. Start the viewer with a "
                "larger --time-limit, or ask `cptrace state` or `cptrace why`.",
                patience * static_cast<double>(options.time_limit.count()) / 1000));
        }
    };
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

SessionOptions Request::session_options() const {
    return {.out_of_time = [this] { return out_of_time(); },
            .watcher = watcher(),
            .find_folded = trace.fold_finder()};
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

Api::Api(const std::vector<LoadedTrace*>& traces, const ApiOptions& options) : options_(options) {
    for (LoadedTrace* trace : traces) {
        add({std::shared_ptr<void>(), trace}, nullptr);
    }
}

void Api::add(std::shared_ptr<LoadedTrace> trace, std::shared_ptr<SolverControl> control) {
    const std::lock_guard lock(mutex_);
    runs_.push_back({std::move(trace), std::move(control)});
}

Answer Api::answer(std::string_view target, bool may_act) const {
    return answer(target, may_act, nullptr);
}

Answer Api::answer(std::string_view target, bool may_act, const std::atomic<bool>* abandoned) const
    try {
    const Query query(target);
    const std::vector<ServedRun> runs = [this] {
        const std::lock_guard lock(mutex_);
        return runs_;
    }();
    if (query.path() == "status") {
        return {200, json::json_text(status(runs, options_))};
    }
    const auto* route = std::find_if(routes.begin(), routes.end(),
                                     [&](const Route& each) { return each.path == query.path(); });
    const std::uint64_t run = query.count("run").value_or(0);
    const tools::Tool* const tool = tool_at(query.path(), options_);
    if ((route == routes.end() && tool == nullptr) || run >= runs.size()) {
        return refusal(404, "there is no such route or run");
    }
    Request request{query, runs[run], *runs[run].trace, runs, options_};
    request.abandoned = abandoned;
    if (tool != nullptr) {
        return {200, answer_with(*tool, request)};
    }
    if (route->answer == control && !may_act) {
        return refusal(405, "steering a solver takes a POST");
    }
    if (route->needs == Needs::no_hold) {
        return {200, json::json_text(route->answer(request))};
    }
    bool is_read = runs[run].trace->loaded();
    for (std::size_t side = 0;
         side < std::min<std::size_t>(2, runs.size()) && route->needs == Needs::two_whole; ++side) {
        (void)runs[side].trace->hold();
        is_read &= runs[side].trace->loaded();
    }
    const auto held = runs[run].trace->hold();
    request.start = std::chrono::steady_clock::now();
    if (route->needs >= Needs::whole && !is_read) {
        return {200, pending};
    }
    if (route->needs == Needs::nothing || !is_read || !request.slice().is_whole()) {
        return {200, answer_text(*route, request)};
    }
    const std::string key = fmt::format("{} {} {}", route->path, run, query.flag("shape"));
    if (const std::lock_guard lock(mutex_); remembered_.contains(key)) {
        return {200, remembered_.at(key)};
    }
    std::string text = answer_text(*route, request);
    const std::lock_guard lock(mutex_);
    return {200, remembered_[key] = std::move(text)};
} catch (const StillLoading&) {
    return {200, pending};
} catch (const Error& error) {
    return refusal(400, error.what());
} catch (const std::exception& error) {
    return refusal(500, std::string("internal error: ") + error.what());
}

} // namespace cptrace::server
