// The sink that sends a trace to `cptrace listen`, and takes its commands.
#pragma once

#include <cptrace/tracer/sink.hpp>

#include <atomic>
#include <functional>
#include <memory>

namespace cptrace::socket {

/// A slow listener slows the solver. If the listener goes away, the rest of the trace is dropped
/// and the solver runs on.
class Sender final : public Sink {
public:
    using Warn = std::function<void(const std::string&)>;

    /// Connects to `HOST:PORT`, `HOST` or `:PORT`. Setting `stop` ends a pause, and a wait for a
    /// listener that takes nothing. Throws Error.
    Sender(const std::string& address, Warn warn, const std::atomic<bool>* stop = nullptr);
    ~Sender() override;

    void begin(const Header& header) override;
    void write(const EventBatch& batch) override;
    void flush() override;
    /// Waits a while for the listener to say, by closing, that it has saved the trace.
    void end(const Summary& summary) override;
    [[nodiscard]] std::uint64_t bytes() const override;
    [[nodiscard]] Driver* driver() override;

private:
    class Implementation;
    std::unique_ptr<Implementation> implementation_;
};

} // namespace cptrace::socket
