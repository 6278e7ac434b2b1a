// Fuzzes the binary reader, and the analyzers behind it.
#include "read_everything.hpp"

#include <cptrace/tracer/binary/compression.hpp>
#include <cptrace/tracer/binary/frames.hpp>
#include <cptrace/tracer/binary/messages.hpp>
#include <cptrace/tracer/binary/reader.hpp>

#include <random>
#include <sstream>

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t max_size);

namespace {

using namespace cptrace;
using namespace cptrace::binary;

constexpr std::size_t room_to_grow = 64;

std::string mutated(std::string bytes) {
    const std::size_t size = bytes.size();
    bytes.resize(size + room_to_grow);
    bytes.resize(
        LLVMFuzzerMutate(reinterpret_cast<std::uint8_t*>(bytes.data()), size, bytes.size()));
    return bytes;
}

std::string mutated_inside(std::string_view compressed, bool keep_size) {
    std::string plain;
    if (!compressed.empty()) {
        Decompressor().decompress(compressed, mebibyte, plain);
    }
    const std::size_t size = plain.size();
    plain = mutated(plain);
    plain.resize(keep_size ? size : plain.size());
    return Compressor().compress(plain, 1);
}

/// Changes what one frame holds, beneath its compression, and gives it a good checksum again.
std::string mutated_trace(const std::string& bytes, std::minstd_rand& random) {
    FrameReader reader(std::make_unique<std::istringstream>(bytes));
    std::vector<std::pair<FrameType, std::string>> frames;
    do {
        const FrameType type = reader.next();
        frames.emplace_back(type, reader.payload());
    } while (!reader.at_end());

    auto& [type, payload] = frames[random() % frames.size()];
    if (type == FrameType::chunk && random() % 8 != 0) {
        Chunk chunk = decode_chunk(payload);
        const std::size_t column = random() % column_count;
        chunk.columns.at(column) = mutated_inside(chunk.columns.at(column), column == 0);
        payload = encode(chunk);
    } else {
        const bool plain = type == FrameType::chunk || type == FrameType::trailer;
        payload = plain ? mutated(payload) : mutated_inside(payload, true);
    }
    std::string result = encode_preamble();
    for (const auto& frame : frames) {
        result += encode_frame(frame.first, frame.second);
    }
    return result;
}

} // namespace

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t max_size, unsigned seed) {
    std::minstd_rand random(seed);
    try {
        if (random() % 10 != 0) {
            const std::string bytes = mutated_trace({data, data + size}, random);
            return bytes.copy(reinterpret_cast<char*>(data), max_size);
        }
    } catch (const Malformed&) {
        return LLVMFuzzerMutate(data, size, max_size);
    }
    return LLVMFuzzerMutate(data, size, max_size);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        Reader reader(std::make_unique<std::istringstream>(std::string(data, data + size)), "t");
        if (size % 4 == 0) {
            (void)NodeFinder(reader, NodeId{2});
            (void)enter_near(reader, size % 32);
        } else if (size % 4 == 1) {
            reader.skip_to_end();
        }
        test::read_everything(reader);
    } catch (const Error&) {
        return 0;
    }
    return 0;
}
