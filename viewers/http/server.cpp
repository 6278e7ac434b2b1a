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

#include <fmt/format.h>

#include <optional>
#include <random>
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

/// As it stands in a URL.
std::string host_name(const asio::ip::address& address) {
    return address.is_v6() ? "[" + address.to_string() + "]" : address.to_string();
}

/// A slash and 128 random bits.
std::string new_token() {
    std::random_device random;
    return fmt::format("/{:08x}{:08x}{:08x}{:08x}", random(), random(), random(), random());
}

/// The time that it takes does not tell how much of the token was right.
bool starts_with_token(std::string_view target, std::string_view token) {
    unsigned difference = target.size() < token.size() ? 1 : 0;
    for (std::size_t i = 0; i < std::min(token.size(), target.size()); ++i) {
        difference |= static_cast<unsigned char>(token[i] ^ target[i]);
    }
    return difference == 0;
}

/// What the connections share. All but the handler is used on the network's thread alone.
struct Shared {
    Server::Handler handler;
    std::string own_name;
    /// Empty on a loopback address.
    std::string token;
    unsigned connections = 0;
    asio::io_context network{1};
    asio::thread_pool workers{worker_count};
};

/// A page from elsewhere can reach a loopback port through the user's browser, by its address or
/// by a name of its own that it points there. The port may differ, as through a tunnel. Such a page
/// cannot know a token, so a server that has one may go by any name.
bool is_own(const wire::request<wire::empty_body>& request, const Shared& shared) {
    const std::string host(request[wire::field::host]);
    const std::string name =
        host.substr(0, host.starts_with('[') ? host.find(']') + 1 : host.find(':'));
    const auto origin = request[wire::field::origin];
    const auto site = request["Sec-Fetch-Site"];
    const bool is_known = !shared.token.empty() || name == shared.own_name || name == "127.0.0.1" ||
                          name == "localhost" || name == "[::1]";
    return is_known && (origin.empty() || origin == "http://" + host) &&
           (site.empty() || site == "same-origin" || site == "none" ||
            request.target() == shared.token + "/");
}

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
        const std::string target(request.target());
        if (!starts_with_token(target, shared_.token)) {
            return send(plain(403, "Open the whole address that cptrace printed, with its token."),
                        false);
        }
        if (target == shared_.token) {
            return send(plain(308, "The address ends with a slash."), false);
        }
        if (!is_own(request, shared_)) {
            return send(plain(403, "This server answers only its own page."), false);
        }
        const bool is_post =
            request.method() == wire::verb::post && !request[wire::field::origin].empty();
        if (request.method() != wire::verb::get && !is_post) {
            return send(plain(405, "This server takes only GET, and POST with an Origin."), false);
        }
        watch_for_leaving();
        asio::post(shared_.workers, [self = shared_from_this(), keep = request.keep_alive(),
                                     asked = Request{target.substr(shared_.token.size()), is_post,
                                                     &abandoned_}]() mutable {
            Shared& shared = self->shared_;
            asio::post(shared.network,
                       [self = std::move(self), keep, response = shared.handler(asked)]() mutable {
                           self->send(std::move(response), keep);
                       });
        });
    }

    /// A socket that can be read and holds nothing has been closed.
    void watch_for_leaving() {
        socket_.async_wait(tcp::socket::wait_read, [self = shared_from_this()](error_code error) {
            if (!error && self->answering_) {
                char next = 0;
                self->socket_.non_blocking(true, error);
                self->socket_.receive(asio::buffer(&next, 1), tcp::socket::message_peek, error);
                self->abandoned_ = error && error != asio::error::would_block;
            }
        });
        answering_ = true;
    }

    void send(Response response, bool keep_alive) {
        error_code closed;
        answering_ = false;
        socket_.cancel(closed);
        response_ = {};
        response_.result(response.status);
        response_.set(wire::field::content_type, response.content_type);
        response_.set(wire::field::cache_control, "no-store");
        response_.set("X-Content-Type-Options", "nosniff");
        response_.set("Content-Security-Policy", "frame-ancestors 'none'");
        response_.set("Cross-Origin-Resource-Policy", "same-origin");
        response_.set("Referrer-Policy", "same-origin");
        if (response.status == 308) {
            response_.set(wire::field::location, shared_.token + "/");
        }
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
    bool answering_ = false;
    std::atomic<bool> abandoned_ = false;
    boost::beast::flat_buffer buffer_;
    std::optional<wire::request_parser<wire::empty_body>> parser_;
    wire::response<wire::string_body> response_;
};

} // namespace

class Server::Implementation {
public:
    Implementation(const asio::ip::address& address, std::uint16_t port, Handler handler)
        : shared_{std::move(handler),
                  !address.is_unspecified() ? host_name(address)
                  : address.is_v6()         ? "[::1]"
                                            : "127.0.0.1",
                  address.is_loopback() ? "" : new_token()},
          acceptor_(shared_.network, {address, port}), port_(acceptor_.local_endpoint().port()) {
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
    [[nodiscard]] const Shared& shared() const { return shared_; }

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

Server::Server(const Endpoint& endpoint, Handler handler) try {
    error_code unreadable;
    const asio::ip::address address = asio::ip::make_address(
        endpoint.address == "localhost" ? "127.0.0.1" : endpoint.address, unreadable);
    if (unreadable) {
        throw Error(fmt::format("cannot listen on '{}': give an IP address, such as 0.0.0.0",
                                endpoint.address));
    }
    implementation_ = std::make_unique<Implementation>(address, endpoint.port, std::move(handler));
} catch (const boost::system::system_error& error) {
    throw Error(fmt::format("cannot listen on {}:{}: {}", endpoint.address, endpoint.port,
                            error.code().message()));
}

Server::Server(std::uint16_t port, Handler handler)
    : Server(Endpoint{.port = port}, std::move(handler)) {}

Server::~Server() = default;

std::uint16_t Server::port() const {
    return implementation_->port();
}

std::string Server::address() const {
    const Shared& shared = implementation_->shared();
    return fmt::format("http://{}:{}{}/", shared.own_name, port(), shared.token);
}

bool Server::has_token() const {
    return !implementation_->shared().token.empty();
}

} // namespace cptrace::http
