// The outermost layer of the binary format: a preamble, then frames with checksums.
#pragma once

#include <cptrace/tracer/binary/format.hpp>

#include <iosfwd>
#include <memory>
#include <optional>
#include <string>

namespace cptrace::binary {

[[nodiscard]] std::string encode_preamble();
[[nodiscard]] std::string encode_frame(FrameType type, std::string_view payload);
/// The last frame of a whole trace, which says where the index frame starts.
[[nodiscard]] std::string encode_trailer(std::uint64_t index_offset);

/// Reads frames from a file, a pipe or memory. Throws Malformed at anything but whole frames.
class FrameReader {
public:
    /// Reads the preamble.
    explicit FrameReader(std::unique_ptr<std::istream> stream);
    FrameReader(const FrameReader&) = delete;
    FrameReader& operator=(const FrameReader&) = delete;
    ~FrameReader();

    /// Reads the next frame and verifies its checksum. The type may be one that is not known.
    FrameType next();
    [[nodiscard]] std::string_view payload() const { return payload_; }
    /// Of the frame that `next` read or failed to read.
    [[nodiscard]] std::uint64_t frame_offset() const { return frame_offset_; }
    /// Of the frame that `next` will read.
    [[nodiscard]] std::uint64_t offset() const { return offset_; }
    [[nodiscard]] bool at_end();

    [[nodiscard]] bool can_seek() const { return size_.has_value(); }
    void seek(std::uint64_t offset);
    /// Moves to the index frame, by way of the trailer.
    void seek_index();

private:
    void read(std::size_t size, std::string& bytes);

    std::unique_ptr<std::istream> stream_;
    std::optional<std::uint64_t> size_;
    std::string payload_;
    std::uint64_t frame_offset_ = 0;
    std::uint64_t offset_ = preamble_size;
};

} // namespace cptrace::binary
