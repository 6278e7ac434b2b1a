// Decodes a chunk on a second thread, ahead of the one that reads its batches.
#pragma once

#include <cptrace/tracer/binary/chunk_decoder.hpp>

#include <array>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace cptrace::binary {

/// It gives the same batches and faults as the decoder, in the same order.
class DecodeAhead {
public:
    /// The decoder must outlive it.
    explicit DecodeAhead(ChunkDecoder& decoder);

    /// As ChunkDecoder::next. The decoder is the other thread's until this returns false or throws.
    bool next(EventBatch& batch);
    /// Takes the decoder back early, and drops what it has decoded.
    void close();

private:
    /// Several batches are handed over at once, since waking a thread takes as long as one.
    struct Parcel {
        static constexpr std::size_t room = 8;
        /// It takes no more batches once they have this many ranges, which bounds its memory.
        static constexpr std::size_t most_ranges = 1U << 16U;

        std::array<ChunkDecoder::Buffers, room> buffers;
        std::array<EventBatch, room> batches;
        std::size_t count = 0;
        bool ends_chunk = false;
        std::exception_ptr fault;
    };

    void work(const std::stop_token& stop);
    void fill(Parcel& parcel);
    void take_parcel();

    ChunkDecoder& decoder_;
    std::array<Parcel, 6> ring_;
    /// The parcel that is being read, if any, and how far.
    Parcel* reading_ = nullptr;
    std::size_t given_ = 0;

    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::size_t filled_ = 0;
    std::size_t used_ = 0;
    bool wanted_ = false;
    bool filling_ = false;
    std::jthread thread_;
};

} // namespace cptrace::binary
