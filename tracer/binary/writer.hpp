// The sink that writes a binary trace.
#pragma once

#include <cptrace/tracer/sink.hpp>

#include <filesystem>
#include <functional>
#include <memory>

namespace cptrace::binary {

struct WriterOptions {
    /// Larger chunks compress better, and smaller ones make a seek decode less.
    std::uint32_t chunk_events = 1U << 19U;
    /// Whether a file has its name while it is being written. See Replacement.
    bool live = true;
};

/// Never goes back over what it wrote, so a file, a pipe and a socket all get the same bytes.
class Writer final : public Sink {
public:
    using Output = std::function<void(std::string_view)>;

    explicit Writer(const std::filesystem::path& path, const WriterOptions& options = {});
    /// Passes the bytes to `output`, a frame at a time.
    explicit Writer(Output output, const WriterOptions& options = {});
    ~Writer() override;

    void begin(const Header& header) override;
    void write(const EventBatch& batch) override;
    void flush() override;
    void end(const Summary& summary) override;
    std::string keep_unfinished() override;
    [[nodiscard]] std::uint64_t bytes() const override;

private:
    class Implementation;
    std::unique_ptr<Implementation> implementation_;
};

} // namespace cptrace::binary
