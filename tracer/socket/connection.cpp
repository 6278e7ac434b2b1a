#include <cptrace/tracer/socket/connection.hpp>

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

namespace cptrace::socket {

Connection::Connection(int descriptor, const std::atomic<bool>& stop)
    : descriptor_(descriptor), stop_(stop),
      deadline_(std::chrono::steady_clock::now() + std::chrono::minutes(1)), block_(65536) {
    const timeval patience{.tv_sec = 1};
    const int on = 1;
    ::setsockopt(descriptor, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    ::setsockopt(descriptor, SOL_SOCKET, SO_KEEPALIVE, &on, sizeof on);
    ::setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
}

Connection::~Connection() {
    ::close(descriptor_);
}

void Connection::send_line(const std::string& line) const {
    const std::string text = line + "\n";
    if (::send(descriptor_, text.data(), text.size(), MSG_NOSIGNAL) != std::ssize(text)) {
        // Half a command must not be followed by another.
        ::shutdown(descriptor_, SHUT_WR);
    }
}

Connection::int_type Connection::underflow() {
    constexpr std::chrono::milliseconds tick(250);
    for (pollfd input{descriptor_, POLLIN}; !stop_;) {
        const auto now = std::chrono::steady_clock::now();
        if (now > deadline_) {
            break;
        }
        if (on_tick && now >= next_tick_) {
            next_tick_ = now + tick;
            on_tick();
        }
        if (::poll(&input, 1, 100) > 0) {
            const ssize_t got = ::read(descriptor_, block_.data(), block_.size());
            if (got > 0) {
                setg(block_.data(), block_.data(), block_.data() + got);
                return traits_type::to_int_type(block_[0]);
            }
            if (got == 0 || (errno != EINTR && errno != EAGAIN)) {
                break;
            }
        }
    }
    return traits_type::eof();
}

} // namespace cptrace::socket
