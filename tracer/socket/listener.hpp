// Accepts solvers' connections on one port, and gives each a thread.
#pragma once

#include <cptrace/tracer/socket/receiver.hpp>

namespace cptrace::socket {

class Listener {
public:
    /// Past this many, a new connection is closed at once.
    static constexpr std::size_t max_connections = 128;

    /// Port 0 is any free one. The receiver must outlive it. Throws Error.
    Listener(const std::string& host, std::uint16_t port, Receiver& receiver);
    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;
    /// Ends the connections, and waits until their runs are saved.
    ~Listener();

    /// As `HOST:PORT`.
    [[nodiscard]] std::string address() const;

private:
    class Implementation;
    std::unique_ptr<Implementation> implementation_;
};

} // namespace cptrace::socket
