#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/interrupts.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/cli/viewing.hpp>
#include <cptrace/solvers/flatzinc/process.hpp>
#include <cptrace/viewers/http/server.hpp>
#include <cptrace/viewers/server/api.hpp>
#include <cptrace/viewers/server/page.hpp>

#include <fmt/format.h>

#include <thread>

namespace cptrace::cli {
namespace {

struct ViewArguments {
    std::vector<std::string> traces;
    std::optional<std::uint64_t> port;
    std::optional<std::uint64_t> time_limit;
    bool no_open = false;
};

http::Response respond(const server::Api& api, const std::string& target) {
    constexpr std::string_view prefix = "/api/";
    if (target.starts_with(prefix)) {
        server::Answer answer = api.answer(std::string_view(target).substr(prefix.size()));
        return {answer.status, "application/json", std::move(answer.json)};
    }
    return target == "/" ? http::Response{200, "text/html; charset=utf-8", server::page_html()}
                         : http::Response{404, "text/plain", "There is no such page.\n"};
}

/// The browser is left to outlive the program.
void open_browser(const std::string& address, Console& console) {
    try {
        flatzinc::Process({"setsid", "--fork", "xdg-open", address}, {}).wait();
    } catch (const std::system_error&) {
        console.message("cptrace: cannot start a browser, so open that address yourself.");
    }
}

Exit view(const ViewArguments& arguments, Console& console) {
    constexpr std::uint64_t longest_limit = 86'400'000;
    if (arguments.traces.size() > 2) {
        throw Error("view takes one trace, or two to compare");
    }
    if (arguments.port > UINT16_MAX) {
        throw Error(fmt::format("--port: {} is past the last port, 65535", *arguments.port));
    }
    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    std::vector<std::unique_ptr<server::LoadedTrace>> owned;
    std::vector<server::LoadedTrace*> traces;
    for (const std::string& path : arguments.traces) {
        traces.push_back(owned.emplace_back(open_for_viewing(path, stop, console)).get());
    }
    server::ApiOptions options{.stop = &stop};
    options.time_limit = std::chrono::milliseconds(
        std::min(arguments.time_limit.value_or(options.time_limit.count()), longest_limit));
    const server::Api api(traces, options);
    const http::Server server(static_cast<std::uint16_t>(arguments.port.value_or(0)),
                              std::bind_front(respond, std::cref(api)));
    std::vector<std::jthread> loaders;
    loaders.reserve(traces.size());
    for (server::LoadedTrace* trace : traces) {
        loaders.emplace_back([trace, &stop] { trace->load(stop); });
    }
    const std::string address = fmt::format("http://127.0.0.1:{}/", server.port());
    console.print(address + "\n");
    console.flush();
    console.message("The viewer is at that address. Ctrl-C stops it.");
    if (!arguments.no_open) {
        open_browser(address, console);
    }
    while (!stop) {
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    Exit exit = Exit::done;
    for (const server::LoadedTrace* trace : traces) {
        exit = std::max(exit, report_damage(trace->info().trace, trace->damage(), console));
    }
    return exit;
}

} // namespace

void add_view(CommandLine& line) {
    auto [command, arguments] = line.add("view", "Explore a run in the browser, or compare two",
                                         "cptrace view run.cptrace", view);
    command.texts("traces", arguments.traces, "FILE", "One trace, or two");
    command.count("--port", arguments.port, "N", "The port on 127.0.0.1 (default: any free one)");
    command.flag("--no-open", arguments.no_open, "Print the address, and start no browser");
    command.count("--time-limit", arguments.time_limit, "MS",
                  "The most time to spend reading the trace for one question (default 10000)");
}

} // namespace cptrace::cli
