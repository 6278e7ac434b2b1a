// One solver's connection to a listener, as a stream.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <istream>
#include <vector>

namespace cptrace::socket {

/// The stream ends when the peer closes, when `stop` is set, or when its patience runs out.
class Connection final : public std::streambuf {
public:
    /// It owns the descriptor.
    Connection(int descriptor, const std::atomic<bool>& stop);
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;
    ~Connection() override;

    /// From now on the peer may be silent for as long as it likes.
    void trust() { deadline_ = std::chrono::steady_clock::time_point::max(); }
    /// Any thread may send. It gives up after a second on a peer that does not read.
    void send_line(const std::string& line) const;

    /// Called four times a second while the stream is being read, if it is set.
    std::function<void()> on_tick;

private:
    int_type underflow() override;

    int descriptor_;
    const std::atomic<bool>& stop_;
    std::chrono::steady_clock::time_point deadline_;
    std::chrono::steady_clock::time_point next_tick_;
    std::vector<char> block_;
};

} // namespace cptrace::socket
