// Opens and creates traces, with the right carrier.
#pragma once

#include <cptrace/tracer/sink.hpp>
#include <cptrace/tracer/source.hpp>

#include <filesystem>
#include <functional>
#include <memory>

namespace cptrace {

class TemporaryFolder;

enum class Carrier : std::uint8_t { binary, sqlite, jsonl, xml, cpprofiler };

/// The one that the extension names.
[[nodiscard]] std::optional<Carrier> carrier_of(const std::filesystem::path& path);

/// Tells the carrier by the content. `-` is standard input. Throws Error if it is not a trace.
[[nodiscard]] std::unique_ptr<Source> open_trace(const std::filesystem::path& path);

/// The same, with the names of a paths file for the labels of a CP-Profiler trace. Without one, a
/// `.paths` file that has the trace's name is used.
[[nodiscard]] std::unique_ptr<Source> open_trace(const std::filesystem::path& path,
                                                 const std::filesystem::path& paths_file);

/// JSON Lines or XML. Throws Error if it is neither.
[[nodiscard]] std::unique_ptr<Source> open_text_trace(std::unique_ptr<std::istream> stream,
                                                      const std::string& name);

/// A trace that can be opened any number of times. A pipe is first copied to a temporary file.
class TraceFile {
public:
    explicit TraceFile(const std::filesystem::path& path);
    [[nodiscard]] static TraceFile opened_by(std::function<std::unique_ptr<Source>()> opener);

    [[nodiscard]] std::unique_ptr<Source> open() const;
    /// What to call it in a message. Empty if it is `opened_by` a function.
    [[nodiscard]] const std::string& name() const { return name_; }

    /// The same trace, with an index. One that has none is copied to a temporary file, up to any
    /// damage, which `damage` is then set to. `on_batch` is as for copy_trace.
    [[nodiscard]] TraceFile indexed(std::string& damage,
                                    const std::function<void(EventNumber)>& on_batch = {}) const;

private:
    TraceFile() = default;

    std::function<std::unique_ptr<Source>()> opener_;
    std::filesystem::path path_;
    std::string name_;
    std::shared_ptr<const TemporaryFolder> copy_;
};

struct SinkOptions {
    /// By default, the one that the file's extension names, or else the binary one.
    std::optional<Carrier> carrier;
    /// Whether the file has its name while it is being written, and so outlasts a kill.
    bool live = true;
    /// The size near which the caller means to act, so that `Sink::bytes` must not lag far behind.
    std::uint64_t size_of_interest = UINT64_MAX;
};

/// `-` is standard output. The file is not touched before `Sink::begin`.
[[nodiscard]] std::unique_ptr<Sink> create_trace(const std::filesystem::path& path,
                                                 const SinkOptions& options = {});

} // namespace cptrace
