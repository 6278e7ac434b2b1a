#include <cptrace/tracer/socket/listener.hpp>

#include <cptrace/schema/error.hpp>

// Boost 1.74's Asio uses it without including it.
#include <utility>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>

#include <future>
#include <list>
#include <sstream>

namespace cptrace::socket {
namespace {

using boost::asio::ip::tcp;

std::string address_text(const tcp::endpoint& endpoint) {
    std::ostringstream text;
    text << endpoint;
    return text.str();
}

} // namespace

class Listener::Implementation {
public:
    Implementation(const std::string& host, std::uint16_t port, Receiver& receiver)
        : receiver_(receiver),
          acceptor_(
              network_,
              {boost::asio::ip::make_address(host == "localhost" ? "127.0.0.1" : host), port}),
          address(address_text(acceptor_.local_endpoint())) {
        accept();
        thread_ = std::thread([this] { network_.run(); });
    }
    Implementation(const Implementation&) = delete;
    Implementation& operator=(const Implementation&) = delete;

    ~Implementation() {
        network_.stop();
        thread_.join();
        stop_ = true;
        connections_.clear();
    }

private:
    void accept() {
        acceptor_.async_accept([this](boost::system::error_code error, tcp::socket accepted) {
            connections_.remove_if([](const std::future<void>& each) {
                return each.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
            });
            if (!error && connections_.size() < max_connections) {
                const std::string peer = address_text(accepted.remote_endpoint(error));
                connections_.push_back(
                    std::async(std::launch::async, [this, peer, descriptor = accepted.release()] {
                        Connection connection(descriptor, stop_);
                        receiver_.receive(connection, peer);
                    }));
            }
            accept();
        });
    }

    Receiver& receiver_;
    boost::asio::io_context network_{1};
    tcp::acceptor acceptor_;
    std::atomic<bool> stop_ = false;
    std::list<std::future<void>> connections_;
    std::thread thread_;

public:
    const std::string address;
};

Listener::Listener(const std::string& host, std::uint16_t port, Receiver& receiver) try
    : implementation_(std::make_unique<Implementation>(host, port, receiver)) {
} catch (const boost::system::system_error& error) {
    const bool taken = error.code() == boost::asio::error::address_in_use;
    throw Error(
        "cannot listen on " + host + ":" + std::to_string(port) + ": " + error.code().message() +
        (taken ? ". Stop the program that has that port, or choose another with --port." : ""));
}

Listener::~Listener() = default;

std::string Listener::address() const {
    return implementation_->address;
}

} // namespace cptrace::socket
