#include <cptrace/viewers/http/server.hpp>

#include <cptrace/schema/error.hpp>

// Boost 1.74's Asio uses it without including it.
#include <utility>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/empty_body.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>

#include <optional>
#include <thread>

namespace cptrace::http {
namespace {

namespace asio = boost::asio;
namespace wire = boost::beast::http;
using asio::ip::tcp;
using boost::system::error_code;

constexpr std::uint32_t most_header_bytes = 60'000;
constexpr unsigned most_connections = 64;
constexpr unsigned worker_count = 6;
constexpr std::chrono::seconds patience(30);

Response plain(unsigned status, const char* text) {
    return {status, "text/plain; charset=utf-8", std::string(text) + "\n"};
}

/// A page from elsewhere can reach a loopback port through the user's browser, by its address or
/// by a name of its own that it points there. The port may differ, as through a tunnel.
bool is_own(const wire::request<wire::empty_body>& request) {
    const std::string host(request[wire::field::host]);
    const std::string name =
        host.substr(0, host.starts_with('[') ? host.find(']') + 1 : host.find(':'));
    const auto origin = request[wire::field::origin];
    const auto site = request["Sec-Fetch-Site"];
    return (name == "127.0.0.1" || name == "localhost" || name == "[::1]") &&
           (origin.empty() || origin == "http://" + host) &&
           (site.empty() || site == "same-origin" || site == "none" || request.target() == "/");
}

/// What the connections share. All but the handler is used on the network's thread alone.
struct Shared {
    Server::Handler handler;
    unsigned connections = 0;
    asio::io_context network{1};
    asio::thread_pool workers{worker_count};
};

class Connection : public std::enable_shared_from_this<Connection> {
public:
    Connection(tcp::socket socket, Shared& shared)
        : socket_(std::move(socket)), timer_(shared.network), shared_(shared) {
        ++shared_.connections;
    }
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;
    ~Connection() { --shared_.connections; }

    void read() {
        parser_.emplace().header_limit(most_header_bytes);
        start_timer();
        wire::async_read(socket_, buffer_, *parser_,
                         [self = shared_from_this()](error_code error, std::size_t) {
                             self->timer_.cancel();
                             self->on_request(error);
                         });
    }

private:
    void start_timer() {
        timer_.expires_after(patience);
        timer_.async_wait([weak = weak_from_this()](error_code cancelled) {
            if (const auto self = weak.lock(); self && !cancelled) {
                self->socket_.close(cancelled);
            }
        });
    }

    void on_request(error_code error) {
        if (error == wire::error::end_of_stream) {
            return;
        }
        if (error) {
            return send(error == wire::error::header_limit
                            ? plain(431, "The request is too long.")
                            : plain(400, "The request is malformed."),
                        false);
        }
        const auto& request = parser_->get();
        if (!is_own(request)) {
            return send(plain(403, "This server answers only its own page."), false);
        }
        const bool is_post =
            request.method() == wire::verb::post && !request[wire::field::origin].empty();
        if (request.method() != wire::verb::get && !is_post) {
            return send(plain(405, "This server takes only GET, and POST with an Origin."), false);
        }
        asio::post(shared_.workers,
                   [self = shared_from_this(), keep = request.keep_alive(),
                    asked = Request{std::string(request.target()), is_post}]() mutable {
                       Shared& shared = self->shared_;
                       asio::post(shared.network, [self = std::move(self), keep,
                                                   response = shared.handler(asked)]() mutable {
                           self->send(std::move(response), keep);
                       });
                   });
    }

    void send(Response response, bool keep_alive) {
        response_ = {};
        response_.result(response.status);
        response_.set(wire::field::content_type, response.content_type);
        response_.set(wire::field::cache_control, "no-store");
        response_.set("X-Content-Type-Options", "nosniff");
        response_.set("Content-Security-Policy", "frame-ancestors 'none'");
        response_.set("Cross-Origin-Resource-Policy", "same-origin");
        response_.keep_alive(keep_alive);
        response_.body() = std::move(response.body);
        response_.prepare_payload();
        start_timer();
        wire::async_write(socket_, response_,
                          [self = shared_from_this(), keep_alive](error_code error, std::size_t) {
                              if (!error && keep_alive) {
                                  self->read();
                              }
                          });
    }

    tcp::socket socket_;
    asio::steady_timer timer_;
    Shared& shared_;
    boost::beast::flat_buffer buffer_;
    std::optional<wire::request_parser<wire::empty_body>> parser_;
    wire::response<wire::string_body> response_;
};

} // namespace

class Server::Implementation {
public:
    Implementation(std::uint16_t port, Handler handler)
        : shared_{std::move(handler)},
          acceptor_(shared_.network, {asio::ip::address_v4::loopback(), port}),
          port_(acceptor_.local_endpoint().port()) {
        accept();
        thread_ = std::thread([this] { shared_.network.run(); });
    }
    Implementation(const Implementation&) = delete;
    Implementation& operator=(const Implementation&) = delete;

    ~Implementation() {
        shared_.network.stop();
        thread_.join();
        shared_.workers.stop();
        shared_.workers.join();
    }

    [[nodiscard]] std::uint16_t port() const { return port_; }

private:
    void accept() {
        acceptor_.async_accept([this](error_code error, tcp::socket socket) {
            if (!error && shared_.connections < most_connections) {
                socket.set_option(tcp::no_delay(true), error);
                std::make_shared<Connection>(std::move(socket), shared_)->read();
            }
            accept();
        });
    }

    Shared shared_;
    tcp::acceptor acceptor_;
    std::uint16_t port_;
    std::thread thread_;
};

Server::Server(std::uint16_t port, Handler handler) try
    : implementation_(std::make_unique<Implementation>(port, std::move(handler))) {
} catch (const boost::system::system_error& error) {
    throw Error("cannot listen on 127.0.0.1:" + std::to_string(port) + ": " +
                error.code().message());
}

Server::~Server() = default;

std::uint16_t Server::port() const {
    return implementation_->port();
}

} // namespace cptrace::http
