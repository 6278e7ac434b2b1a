#include <cptrace/tracer/binary/frames.hpp>

#include <fmt/format.h>
#include <xxhash.h>

#include <istream>

namespace cptrace::binary {
namespace {

constexpr std::size_t trailer_size = frame_header_size + 8;

void put(std::string& bytes, std::uint64_t value, unsigned size) {
    for (unsigned i = 0; i < size; ++i) {
        bytes += static_cast<char>(value >> (8 * i));
    }
}

std::uint64_t get(std::string_view bytes, std::size_t at, unsigned size) {
    std::uint64_t value = 0;
    for (unsigned i = 0; i < size; ++i) {
        value |= std::uint64_t{static_cast<unsigned char>(bytes[at + i])} << (8 * i);
    }
    return value;
}

/// Seeding with the type and the size puts them under the checksum too.
std::uint64_t checksum(std::uint64_t type_and_size, std::string_view payload) {
    return XXH3_64bits_withSeed(payload.data(), payload.size(), type_and_size);
}

} // namespace

std::string encode_preamble() {
    std::string bytes(magic);
    put(bytes, major_version, 2);
    put(bytes, minor_version, 2);
    put(bytes, 0, 4);
    return bytes;
}

std::string encode_frame(FrameType type, std::string_view payload) {
    const std::uint64_t type_and_size = static_cast<std::uint32_t>(type) | (payload.size() << 32U);
    std::string bytes;
    put(bytes, type_and_size, 8);
    put(bytes, checksum(type_and_size, payload), 8);
    bytes += payload;
    return bytes;
}

std::string encode_trailer(std::uint64_t index_offset) {
    std::string payload;
    put(payload, index_offset, 8);
    return encode_frame(FrameType::trailer, payload);
}

FrameReader::FrameReader(std::unique_ptr<std::istream> stream) : stream_(std::move(stream)) {
    if (stream_->seekg(0, std::ios::end)) {
        size_ = static_cast<std::uint64_t>(stream_->tellg());
        stream_->seekg(0);
    }
    stream_->clear();

    std::string preamble(preamble_size, '\0');
    const auto got = stream_->read(preamble.data(), preamble_size).gcount();
    if (!preamble.starts_with(magic)) {
        throw Malformed(got == 0 ? "the file is empty" : "not a cptrace trace");
    }
    if (got < std::ssize(preamble)) {
        throw Malformed("the trace is cut short before its header");
    }
    if (const std::uint64_t major = get(preamble, magic.size(), 2); major != major_version) {
        throw Malformed(fmt::format("the trace has format version {}.{}, and this cptrace reads "
                                    "version {}. Use a newer cptrace.",
                                    major, get(preamble, magic.size() + 2, 2), major_version));
    }
}

FrameReader::~FrameReader() = default;

FrameType FrameReader::next() {
    frame_offset_ = offset_;
    read(frame_header_size, payload_);
    const std::uint64_t type_and_size = get(payload_, 0, 8);
    const std::uint64_t expected = get(payload_, 8, 8);
    const std::uint64_t size = type_and_size >> 32U;
    if (size > max_message_bytes) {
        throw Malformed(fmt::format("a frame claims {} bytes, past the limit of {} MiB", size,
                                    max_message_bytes / mebibyte));
    }
    read(size, payload_);
    if (checksum(type_and_size, payload_) != expected) {
        throw Malformed("a frame's checksum does not match");
    }
    offset_ += frame_header_size + size;
    return static_cast<FrameType>(type_and_size & UINT32_MAX);
}

void FrameReader::read(std::size_t size, std::string& bytes) {
    // In steps, so that a false size takes no more memory than the bytes that are there.
    bytes.clear();
    while (bytes.size() < size) {
        const std::size_t step = std::min<std::size_t>(size - bytes.size(), mebibyte);
        bytes.resize(bytes.size() + step);
        if (!stream_->read(&bytes[bytes.size() - step], static_cast<std::streamsize>(step))) {
            throw Malformed(stream_->bad() ? "the file cannot be read"
                                           : "the trace is cut short, or still being written,");
        }
    }
}

bool FrameReader::at_end() {
    return stream_->peek() == std::istream::traits_type::eof();
}

void FrameReader::seek(std::uint64_t offset) {
    stream_->clear();
    if (offset > INT64_MAX || !stream_->seekg(static_cast<std::streamoff>(offset))) {
        throw Malformed("the index points outside the file");
    }
    offset_ = offset;
}

void FrameReader::seek_index() {
    const std::uint64_t size = size_.value_or(0);
    if (size < preamble_size + trailer_size) {
        throw Malformed("the trace has no index");
    }
    seek(size - trailer_size);
    if (next() != FrameType::trailer || payload_.size() != 8) {
        throw Malformed("the trace has no index");
    }
    seek(get(payload_, 0, 8));
}

} // namespace cptrace::binary
