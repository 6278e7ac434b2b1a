#include <cptrace/cli/viewer.hpp>

#include <cptrace/solvers/flatzinc/process.hpp>
#include <cptrace/viewers/server/page.hpp>

#include <fmt/format.h>

#include <sys/resource.h>
#include <unistd.h>

namespace cptrace::cli {
namespace {

constexpr std::chrono::milliseconds glance(20);

http::Response respond(const server::Api& api, const http::Request& request) {
    constexpr std::string_view prefix = "/api/";
    if (request.target.starts_with(prefix)) {
        server::Answer answer =
            api.answer(std::string_view(request.target).substr(prefix.size()), request.is_post);
        return {answer.status, "application/json", std::move(answer.json)};
    }
    return request.target == "/"
               ? http::Response{200, "text/html; charset=utf-8", server::page_html()}
               : http::Response{404, "text/plain", "There is no such page.\n"};
}

server::ApiOptions stopped_by(server::ApiOptions options, const std::atomic<bool>& flag) {
    options.stop = &flag;
    return options;
}

} // namespace

void ViewerArguments::add_to(Command& command, const std::string& port_option) {
    command.count(port_option, port, "N", "The viewer's port on 127.0.0.1 (default: any free one)");
    command.flag("--no-open", no_open, "Print the viewer's address, and start no browser");
}

std::uint16_t checked_port(std::uint64_t port) {
    if (port > UINT16_MAX) {
        throw Error(fmt::format("{} is past the last port, 65535", port));
    }
    return static_cast<std::uint16_t>(port);
}

Viewer::Viewer(const ViewerArguments& arguments, server::ApiOptions options, Console& console)
    : opens_(!arguments.no_open), console_(console), api_({}, stopped_by(options, closing_)),
      server_(checked_port(arguments.port.value_or(0)), std::bind_front(respond, std::cref(api_))) {
}

void Viewer::add(const std::shared_ptr<server::LoadedTrace>& trace,
                 std::shared_ptr<SolverControl> control, bool lazy) {
    api_.add(trace, std::move(control));
    const std::lock_guard lock(mutex_);
    loaders_.emplace_back([this, trace, lazy] {
        // The reading may lag behind a solver, and must not slow it.
        constexpr int lowest_priority = 19;
        if (trace->grows()) {
            ::setpriority(PRIO_PROCESS, ::gettid(), lowest_priority);
        }
        while (lazy && !trace->was_asked() && !closing_) {
            std::this_thread::sleep_for(glance);
        }
        trace->load(closing_);
    });
}

std::string Viewer::address() const {
    return fmt::format("http://127.0.0.1:{}/", server_.port());
}

/// The browser is left to outlive the program.
void Viewer::open() const try {
    if (opens_) {
        flatzinc::Process({"setsid", "--fork", "xdg-open", address()}, {}).wait();
    }
} catch (const std::system_error&) {
    console_.message("cptrace: cannot start a browser, so open that address yourself.");
}

void Viewer::wait_for(const std::atomic<bool>& stop) {
    while (!stop) {
        std::this_thread::sleep_for(glance);
    }
}

} // namespace cptrace::cli
