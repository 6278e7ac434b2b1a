// zstd, with its contexts kept between calls.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

struct ZSTD_CCtx_s;
struct ZSTD_DCtx_s;

namespace cptrace::binary {

class Compressor {
public:
    Compressor();
    /// One zstd frame, which states its content's size.
    [[nodiscard]] std::string compress(std::string_view bytes, int level);

private:
    std::shared_ptr<ZSTD_CCtx_s> context_;
};

class Decompressor {
public:
    Decompressor();
    /// Throws Malformed if the frame is broken, or states a size above `max_bytes` or none.
    void decompress(std::string_view frame, std::uint64_t max_bytes, std::string& bytes);

private:
    std::shared_ptr<ZSTD_DCtx_s> context_;
};

} // namespace cptrace::binary
