// A small HTTP server for one user's browser.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>

namespace cptrace::http {

struct Request {
    /// The path, with its parameters.
    std::string target;
    bool is_post = false;
    /// It is set if the client closes the connection before it has its answer. May be null.
    const std::atomic<bool>* abandoned = nullptr;
};

struct Endpoint {
    /// Of an interface, in digits, or `0.0.0.0` or `::` for all of them.
    std::string address = "127.0.0.1";
    /// 0 is any free one.
    std::uint16_t port = 0;
};

struct Response {
    unsigned status = 200;
    std::string content_type;
    std::string body;
};

/// It takes GET, and POST with an Origin and no body, and only from a page of its own: a request
/// whose Origin is another is refused. On a loopback address, so is one whose Host is not a
/// loopback name. On any other address, every path must start with a random token, which the
/// handler does not see. A request's size, the time to send it, and the number of connections are
/// bounded.
class Server {
public:
    /// It is called on any of a few threads, and must not throw.
    using Handler = std::function<Response(const Request&)>;

    /// Serves until it is destroyed. Throws Error.
    Server(const Endpoint& endpoint, Handler handler);
    /// On 127.0.0.1.
    Server(std::uint16_t port, Handler handler);
    Server(const Server&) = delete;
    Server& operator=(const Server&) = delete;
    ~Server();

    [[nodiscard]] std::uint16_t port() const;
    /// Of its root, with any token, for a browser on this machine.
    [[nodiscard]] std::string address() const;
    [[nodiscard]] bool has_token() const;

private:
    class Implementation;
    std::unique_ptr<Implementation> implementation_;
};

} // namespace cptrace::http
