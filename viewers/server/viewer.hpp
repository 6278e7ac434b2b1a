// The viewer's server, with the threads that read its traces.
#pragma once

#include <cptrace/viewers/http/server.hpp>
#include <cptrace/viewers/server/api.hpp>

#include <thread>

namespace cptrace::server {

class Viewer {
public:
    /// Throws Error if the port cannot be had.
    Viewer(const http::Endpoint& endpoint, ApiOptions options);
    /// On 127.0.0.1. Port 0 is any free one.
    Viewer(std::uint16_t port, ApiOptions options)
        : Viewer(http::Endpoint{.port = port}, options) {}
    Viewer(const Viewer&) = delete;
    Viewer& operator=(const Viewer&) = delete;
    ~Viewer() { closing_ = true; }

    /// Any thread may add a run. One that is `lazy` is not read until the page asks about it.
    void add(const std::shared_ptr<LoadedTrace>& trace,
             std::shared_ptr<SolverControl> control = nullptr, bool lazy = false);

    [[nodiscard]] std::string address() const { return server_.address(); }
    [[nodiscard]] bool has_token() const { return server_.has_token(); }

private:
    std::atomic<bool> closing_ = false;
    Api api_;
    http::Server server_;
    std::mutex mutex_;
    std::vector<std::jthread> loaders_;
};

} // namespace cptrace::server
