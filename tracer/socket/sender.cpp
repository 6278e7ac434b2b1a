// It uses plain sockets, so that a solver that links the emitter needs no Boost.
#include <cptrace/tracer/socket/sender.hpp>

#include <cptrace/tracer/binary/frames.hpp>
#include <cptrace/tracer/binary/writer.hpp>
#include <cptrace/tracer/driver/driver.hpp>
#include <cptrace/tracer/driver/filter_sink.hpp>
#include <cptrace/tracer/platform/system.hpp>
#include <cptrace/tracer/socket/protocol.hpp>

#include <fmt/format.h>

#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <unistd.h>

#include <cstring>
#include <future>
#include <utility>

namespace cptrace::socket {
namespace {

using namespace std::chrono_literals;

int connect_to(const std::string& address) {
    const std::size_t colon = address.ends_with(']') ? std::string::npos : address.rfind(':');
    std::string host = address.substr(0, colon);
    std::erase_if(host, [](char c) { return c == '[' || c == ']'; });
    const std::string port =
        colon == std::string::npos ? std::to_string(default_port) : address.substr(colon + 1);
    if (port.empty() || port.size() > 5 ||
        port.find_first_not_of("0123456789") != std::string::npos ||
        std::stoul(port) > UINT16_MAX) {
        throw Error(fmt::format("{}: is not an address, such as localhost:6565", address));
    }
    const addrinfo hints{.ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    if (const int fault = ::getaddrinfo(host.empty() ? "localhost" : host.c_str(), port.c_str(),
                                        &hints, &found)) {
        throw Error(fmt::format("cannot connect to {}: {}", address, ::gai_strerror(fault)));
    }
    const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owned(found, ::freeaddrinfo);
    int fault = 0;
    for (; found != nullptr; found = found->ai_next) {
        const int descriptor = platform::open_stream_socket(found->ai_family);
        if (::connect(descriptor, found->ai_addr, found->ai_addrlen) == 0) {
            const int on = 1;
            ::setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
            return descriptor;
        }
        fault = errno;
        ::close(descriptor);
    }
    throw Error(fmt::format("cannot connect to {}: {}. Start `cptrace listen` there first.",
                            address, std::strerror(fault)));
}

} // namespace

class Sender::Implementation {
public:
    Implementation(const std::string& address, Warn warn, const std::atomic<bool>* stop)
        : address_(address), warn_(std::move(warn)), stop_(stop), descriptor_(connect_to(address)),
          driver_(
              [this](const std::string& line) { send(binary::encode_frame(report_frame, line)); },
              stop) {
        commands_ = std::async(std::launch::async, [this] { take_commands(); });
    }
    Implementation(const Implementation&) = delete;
    Implementation& operator=(const Implementation&) = delete;

    ~Implementation() {
        ending_ = true;
        ::shutdown(descriptor_, SHUT_RDWR);
        commands_.wait();
        ::close(descriptor_);
    }

    [[nodiscard]] bool lost() const { return lost_; }
    [[nodiscard]] Sink& front() const { return *front_; }

    /// Something other than a listener, such as netcat, says nothing and gets the whole trace.
    void begin(const Header& header) {
        std::string preamble = binary::encode_preamble();
        preamble[driven_byte] = 1;
        send(preamble);
        if (auto asked = asked_.get_future(); asked.wait_for(5s) == std::future_status::ready) {
            if (SourceFilter filter = asked.get(); !filter.lines().empty()) {
                front_ = &filtered_.emplace(driven_, std::move(filter));
            }
        }
        front_->begin(header);
    }

    void end(const Summary& summary) {
        ending_ = true;
        front_->end(summary);
        ::shutdown(descriptor_, SHUT_WR);
        commands_.wait_for(10s);
    }

private:
    void lose(const std::string& cause) {
        driver_.release();
        if (!lost_.exchange(true)) {
            warn_(fmt::format("the listener at {} is gone ({}). The search goes on without it.",
                              address_, cause));
        }
    }

    void send(std::string_view bytes) {
        const std::lock_guard lock(sending_);
        while (!bytes.empty() && !lost_) {
            const ssize_t sent =
                ::send(descriptor_, bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
            pollfd room{descriptor_, POLLOUT};
            if (sent >= 0) {
                bytes.remove_prefix(static_cast<std::size_t>(sent));
            } else if (errno != EAGAIN && errno != EINTR) {
                lose(std::strerror(errno));
            } else if (::poll(&room, 1, 1000) == 0 && stop_ != nullptr && *stop_) {
                lose("it takes nothing more");
            }
        }
    }

    void take_commands() {
        std::optional<SourceFilter> filter(std::in_place);
        std::string text;
        std::array<char, 4096> block{};
        while (text.size() <= max_command_bytes) {
            const ssize_t got = ::read(descriptor_, block.data(), block.size());
            if (got <= 0 && (got == 0 || errno != EINTR)) {
                break;
            }
            for (const char c : std::span(block).first(std::max<ssize_t>(got, 0))) {
                if (c != '\n') {
                    text += c;
                } else if (const std::string line = std::exchange(text, {}); !filter) {
                    driver_.obey(line);
                } else if (line == "start") {
                    asked_.set_value(*std::exchange(filter, std::nullopt));
                } else {
                    filter->read_line(line);
                    driver_.obey(line);
                }
            }
        }
        if (filter) {
            asked_.set_value({});
        }
        ending_ ? driver_.release() : lose("it closed the connection");
    }

    std::string address_;
    Warn warn_;
    const std::atomic<bool>* stop_;
    int descriptor_;
    std::mutex sending_;
    /// A listener closes the connection as soon as it has the trailer.
    std::atomic<bool> ending_ = false;
    std::promise<SourceFilter> asked_;
    std::future<void> commands_;
    /// The preamble has gone before the writer starts.
    std::size_t skipped_ = binary::preamble_size;
    binary::Writer writer_{binary::Writer::Output(
        [this](std::string_view bytes) { send(bytes.substr(std::exchange(skipped_, 0))); })};
    std::optional<FilterSink> filtered_;
    std::atomic<bool> lost_ = false;
    Driver driver_;
    DrivenSink driven_{writer_, driver_};
    Sink* front_ = &driven_;
};

Sender::Sender(const std::string& address, Warn warn, const std::atomic<bool>* stop)
    : implementation_(std::make_unique<Implementation>(address, std::move(warn), stop)) {}

Sender::~Sender() = default;

void Sender::begin(const Header& header) {
    implementation_->begin(header);
}

void Sender::write(const EventBatch& batch) {
    if (!implementation_->lost()) {
        implementation_->front().write(batch);
    }
}

void Sender::flush() {
    implementation_->front().flush();
}

void Sender::end(const Summary& summary) {
    implementation_->end(summary);
}

std::uint64_t Sender::bytes() const {
    return implementation_->front().bytes();
}

Driver* Sender::driver() {
    return implementation_->front().driver();
}

} // namespace cptrace::socket
