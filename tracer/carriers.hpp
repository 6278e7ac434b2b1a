// Opens a trace file with the right carrier.
#pragma once

#include <cptrace/tracer/source.hpp>

#include <filesystem>
#include <memory>

namespace cptrace {

/// Tells the carrier by the file's content. Throws Error if the file is not a trace.
[[nodiscard]] std::unique_ptr<Source> open_trace(const std::filesystem::path& path);

struct SinkOptions {
    /// The size near which the caller means to act, so that `Sink::bytes` must not lag far behind.
    std::uint64_t size_of_interest = UINT64_MAX;
};

/// Tells the carrier by the file's extension. The file is not touched before `Sink::begin`.
[[nodiscard]] std::unique_ptr<Sink> create_trace(const std::filesystem::path& path,
                                                 const SinkOptions& options = {});

} // namespace cptrace
