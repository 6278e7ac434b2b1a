#include <cptrace/viewers/server/viewer.hpp>

#include <cptrace/tracer/platform/system.hpp>
#include <cptrace/viewers/server/page.hpp>

namespace cptrace::server {
namespace {

http::Response respond(const Api& api, const http::Request& request) {
    constexpr std::string_view prefix = "/api/";
    if (request.target.starts_with(prefix)) {
        Answer answer = api.answer(std::string_view(request.target).substr(prefix.size()),
                                   request.is_post, request.abandoned);
        return {answer.status, "application/json", std::move(answer.json)};
    }
    return request.target == "/" ? http::Response{200, "text/html; charset=utf-8", page_html()}
                                 : http::Response{404, "text/plain", "There is no such page.\n"};
}

ApiOptions stopped_by(ApiOptions options, const std::atomic<bool>& flag) {
    options.stop = &flag;
    return options;
}

} // namespace

Viewer::Viewer(const http::Endpoint& endpoint, ApiOptions options)
    : api_({}, stopped_by(options, closing_)),
      server_(endpoint, std::bind_front(respond, std::cref(api_))) {}

void Viewer::add(const std::shared_ptr<LoadedTrace>& trace, std::shared_ptr<SolverControl> control,
                 bool lazy) {
    api_.add(trace, std::move(control));
    const std::lock_guard lock(mutex_);
    loaders_.emplace_back([this, trace, lazy] {
        // The reading may lag behind a solver, and must not slow it.
        constexpr int lowest_priority = 19;
        if (trace->grows()) {
            platform::lower_thread_priority(lowest_priority);
        }
        while (lazy && !trace->was_asked() && !closing_) {
            std::this_thread::sleep_for(std::chrono::milliseconds(20));
        }
        trace->load(closing_);
    });
}

} // namespace cptrace::server
