// Follows a binary trace while it is being written.
#pragma once

#include <cptrace/schema/tally.hpp>
#include <cptrace/tracer/binary/reader.hpp>
#include <cptrace/tracer/carriers.hpp>

namespace cptrace {

class GrowingTrace {
public:
    /// Whether the file is a binary trace that a writer has open.
    [[nodiscard]] static bool is_growing(const std::filesystem::path& path);

    /// Its header must have been written. Throws Error.
    explicit GrowingTrace(const std::filesystem::path& path);

    /// For its header, its catalog so far and, after the end, its damage.
    [[nodiscard]] const Source& source() const { return reader_; }

    /// Reads the next batch if it has been written. It never waits.
    bool next(EventBatch& batch);
    /// Whether the trace is whole, or else its writer has gone.
    [[nodiscard]] bool ended() const { return ended_; }

    [[nodiscard]] Summary summary() const;
    /// What has been read so far, as a trace that has an index.
    [[nodiscard]] TraceFile snapshot() const;

private:
    std::filesystem::path path_;
    binary::Reader reader_;
    Tally tally_;
    bool ended_ = false;
};

} // namespace cptrace
