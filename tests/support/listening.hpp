// A `cptrace listen` on a free port of the loopback interface, and raw connections to it.
#pragma once

#include "random.hpp"
#include "workspace.hpp"

namespace cptrace::test {

class Listening {
public:
    /// Returns once it is ready. It saves `run.cptrace` in its folder, unless the options say `-o`.
    explicit Listening(const Arguments& options = {});

    [[nodiscard]] std::string address() const { return "127.0.0.1:" + std::to_string(port); }
    /// Waits until it has said this so many times.
    void await(const std::string& words, std::size_t times = 1) const;
    /// The most memory that it has held, in bytes.
    [[nodiscard]] std::uint64_t peak_memory() const;

    Workspace folder;
    std::unique_ptr<Process> process;
    std::uint16_t port = 0;
};

class Client {
public:
    explicit Client(const Listening& listener);

    /// It stops early if the listener has closed the connection.
    void send(std::string_view bytes) const;
    void send_in_pieces(std::string_view bytes, Random& random) const;
    void close() { descriptor_.reset(); }

private:
    Descriptor descriptor_;
};

/// A frame of CP-Profiler's protocol. A status is 0 solved, 1 failed, 2 branch or 3 skipped.
[[nodiscard]] std::string start_frame(const std::string& info);
[[nodiscard]] std::string node_frame(std::int32_t node, std::int32_t parent, int status,
                                     const std::string& label = {}, const std::string& nogood = {},
                                     const std::string& info = {});

} // namespace cptrace::test
