// A small HTTP server on the loopback interface, for one user's browser.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

namespace cptrace::http {

struct Request {
    /// The path, with its parameters.
    std::string target;
    bool is_post = false;
};

struct Response {
    unsigned status = 200;
    std::string content_type;
    std::string body;
};

/// It takes GET, and POST with an Origin and no body, and only from a page of its own: a request
/// whose Host is not a loopback name, or whose Origin is another, is refused. A request's size, the
/// time to send it, and the number of connections are bounded.
class Server {
public:
    /// It is called on any of a few threads, and must not throw.
    using Handler = std::function<Response(const Request&)>;

    /// Serves until it is destroyed. Port 0 is any free one. Throws Error.
    Server(std::uint16_t port, Handler handler);
    Server(const Server&) = delete;
    Server& operator=(const Server&) = delete;
    ~Server();

    [[nodiscard]] std::uint16_t port() const;

private:
    class Implementation;
    std::unique_ptr<Implementation> implementation_;
};

} // namespace cptrace::http
