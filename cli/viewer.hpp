// The viewer's server, with the threads that read its traces.
#pragma once

#include <cptrace/cli/command_line.hpp>
#include <cptrace/viewers/http/server.hpp>
#include <cptrace/viewers/server/api.hpp>

#include <thread>

namespace cptrace::cli {

struct ViewerArguments {
    std::optional<std::uint64_t> port;
    bool no_open = false;

    void add_to(Command& command, const std::string& port_option);
};

/// Throws Error unless it is a port.
[[nodiscard]] std::uint16_t checked_port(std::uint64_t port);

class Viewer {
public:
    /// Throws Error if the port cannot be had.
    Viewer(const ViewerArguments& arguments, server::ApiOptions options, Console& console);
    Viewer(const Viewer&) = delete;
    Viewer& operator=(const Viewer&) = delete;
    ~Viewer() { closing_ = true; }

    /// Any thread may add a run. One that is `lazy` is not read until the page asks about it.
    void add(const std::shared_ptr<server::LoadedTrace>& trace,
             std::shared_ptr<SolverControl> control = nullptr, bool lazy = false);

    [[nodiscard]] std::string address() const;
    /// Starts a browser there, unless the arguments say not to.
    void open() const;
    /// Returns once the flag is set.
    static void wait_for(const std::atomic<bool>& stop);

private:
    bool opens_;
    Console& console_;
    std::atomic<bool> closing_ = false;
    server::Api api_;
    http::Server server_;
    std::mutex mutex_;
    std::vector<std::jthread> loaders_;
};

} // namespace cptrace::cli
