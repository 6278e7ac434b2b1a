#include <cptrace/tracer/binary/decode_ahead.hpp>

#include <utility>

namespace cptrace::binary {

DecodeAhead::DecodeAhead(ChunkDecoder& decoder)
    : decoder_(decoder), thread_([this](const std::stop_token& stop) { work(stop); }) {}

void DecodeAhead::work(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (
        changed_.wait(lock, stop, [this] { return wanted_ && filled_ - used_ < ring_.size(); })) {
        Parcel& parcel = ring_.at(filled_ % ring_.size());
        filling_ = true;
        lock.unlock();
        fill(parcel);
        lock.lock();
        filling_ = false;
        wanted_ = wanted_ && !parcel.ends_chunk;
        ++filled_;
        changed_.notify_all();
    }
}

void DecodeAhead::fill(Parcel& parcel) {
    for (ChunkDecoder::Buffers& buffers : parcel.buffers) {
        if (buffers.ranges.capacity() > Parcel::most_ranges) {
            buffers.ranges = std::vector<Range>();
        }
    }
    parcel.count = 0;
    parcel.ends_chunk = true;
    parcel.fault = nullptr;
    try {
        for (std::size_t ranges = 0; parcel.count < Parcel::room && ranges < Parcel::most_ranges;
             ++parcel.count) {
            ChunkDecoder::Buffers& buffers = parcel.buffers.at(parcel.count);
            if (!decoder_.next(parcel.batches.at(parcel.count), buffers)) {
                return;
            }
            ranges += buffers.ranges.size();
        }
        parcel.ends_chunk = false;
    } catch (...) {
        parcel.fault = std::current_exception();
    }
}

void DecodeAhead::take_parcel() {
    std::unique_lock lock(mutex_);
    if (reading_ == nullptr) {
        used_ = filled_;
        wanted_ = true;
    } else {
        ++used_;
    }
    changed_.notify_all();
    changed_.wait(lock, [this] { return filled_ > used_; });
    reading_ = &ring_.at(used_ % ring_.size());
    given_ = 0;
}

bool DecodeAhead::next(EventBatch& batch) {
    if (reading_ == nullptr && decoder_.batches_left() < 2 * Parcel::room) {
        return decoder_.next(batch);
    }
    if (reading_ == nullptr || (given_ == reading_->count && !reading_->ends_chunk)) {
        take_parcel();
    }
    if (given_ < reading_->count) {
        batch = reading_->batches.at(given_++);
        return true;
    }
    if (const std::exception_ptr fault = std::exchange(reading_, nullptr)->fault) {
        std::rethrow_exception(fault);
    }
    return false;
}

void DecodeAhead::close() {
    std::unique_lock lock(mutex_);
    wanted_ = false;
    changed_.wait(lock, [this] { return !filling_; });
    reading_ = nullptr;
}

} // namespace cptrace::binary
