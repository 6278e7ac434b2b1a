#include <cptrace/tracer/binary/compression.hpp>

#include <cptrace/tracer/binary/format.hpp>

#include <fmt/format.h>
#include <zstd.h>
#include <zstd_errors.h>

namespace cptrace::binary {
namespace {

/// A zstd block takes at least 4 bytes and gives at most 128 KiB.
constexpr std::uint64_t max_ratio = 32768;

} // namespace

Compressor::Compressor() : context_(ZSTD_createCCtx(), ZSTD_freeCCtx) {
    if (!context_) {
        throw std::bad_alloc();
    }
}

std::string Compressor::compress(std::string_view bytes, int level) {
    // Most of the room is never written, and so costs no memory.
    const std::size_t room = ZSTD_compressBound(bytes.size());
    const auto frame = std::make_unique_for_overwrite<char[]>(room);
    const std::size_t size =
        ZSTD_compressCCtx(context_.get(), frame.get(), room, bytes.data(), bytes.size(), level);
    if (ZSTD_getErrorCode(size) == ZSTD_error_memory_allocation) {
        throw std::bad_alloc();
    }
    if (ZSTD_isError(size) != 0) {
        throw Error(fmt::format("cannot compress the trace: {}", ZSTD_getErrorName(size)));
    }
    return {frame.get(), size};
}

Decompressor::Decompressor() : context_(ZSTD_createDCtx(), ZSTD_freeDCtx) {}

void Decompressor::decompress(std::string_view frame, std::uint64_t max_bytes, std::string& bytes) {
    const unsigned long long size = ZSTD_getFrameContentSize(frame.data(), frame.size());
    if (size == ZSTD_CONTENTSIZE_ERROR || size == ZSTD_CONTENTSIZE_UNKNOWN) {
        throw Malformed("compressed data does not state its size");
    }
    if (size > max_bytes || size / max_ratio > frame.size()) {
        throw Malformed(fmt::format("compressed data claims {} bytes, past the limit", size));
    }
    bytes.resize(size);
    const std::size_t result =
        ZSTD_decompressDCtx(context_.get(), bytes.data(), bytes.size(), frame.data(), frame.size());
    if (result != size) {
        throw Malformed(fmt::format("compressed data is broken ({})", ZSTD_getErrorName(result)));
    }
}

} // namespace cptrace::binary
