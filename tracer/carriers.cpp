#include <cptrace/tracer/carriers.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/binary/reader.hpp>
#include <cptrace/tracer/binary/writer.hpp>
#include <cptrace/tracer/text_file.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace {

std::unique_ptr<Source> open_trace(const std::filesystem::path& path) {
    return std::make_unique<binary::Reader>(open_for_reading(path), path.string());
}

std::unique_ptr<Sink> create_trace(const std::filesystem::path& path, const SinkOptions& options) {
    const std::string extension = extension_of(path);
    for (const char* other : {".sqlite", ".jsonl", ".xml", ".mzn", ".dzn", ".fzn", ".json"}) {
        if (extension == other) {
            throw Error(fmt::format("{}: cannot write a trace as a {} file. Name it {}.cptrace.",
                                    path.string(), extension, path.stem().string()));
        }
    }
    binary::WriterOptions writer;
    constexpr std::uint64_t smallest_chunk = 1024;
    writer.chunk_events = static_cast<std::uint32_t>(std::clamp<std::uint64_t>(
        options.size_of_interest / 8, smallest_chunk, writer.chunk_events));
    return std::make_unique<binary::Writer>(path, writer);
}

} // namespace cptrace
