#include <cptrace/tracer/emitting/batch_queue.hpp>

#include <utility>

namespace cptrace {
namespace {

using Clock = std::chrono::steady_clock;

/// Enough to keep the solver running while the sink compresses a chunk.
constexpr std::size_t buffer_count = 32;
/// Waking a thread costs the solver a system call, so it is done for several buffers at once. In
/// the same way, a solver that has run out of buffers sleeps until half of them are free.
constexpr std::size_t buffers_per_wake = 4;
constexpr auto flush_interval = std::chrono::milliseconds(250);

} // namespace

BatchQueue::BatchQueue(Sink& sink)
    : sink_(sink), buffers_(1), bytes_(sink.bytes()), current_(&buffers_.front()) {
    free_.reserve(buffer_count);
    thread_ = std::thread([this] { run(); });
}

BatchQueue::~BatchQueue() {
    stop();
}

BatchQueue::Buffer& BatchQueue::swap(std::size_t ranges, std::uint32_t worker) {
    std::unique_lock lock(mutex_);
    if (free_.empty() && buffers_.size() < buffer_count) {
        free_.push_back(&buffers_.emplace_back());
    }
    room_.wait(lock, [this] { return !free_.empty() || error_; });
    if (error_) {
        std::rethrow_exception(error_);
    }
    Buffer& next = *free_.back();
    free_.pop_back();
    next.first_event = current_->first_event + current_->published;
    next.published = 0;
    next.delivered = 0;
    next.worker = worker;
    next.ranges.resize(std::max<std::size_t>(ranges, Buffer::range_capacity));
    full_.push_back(std::exchange(current_, &next));
    const bool wake = full_.size() == buffers_per_wake;
    lock.unlock();
    if (wake) {
        work_.notify_one();
    }
    return next;
}

void BatchQueue::drain() {
    std::unique_lock lock(mutex_);
    draining_ = true;
    work_.notify_one();
    room_.wait(lock, [this] { return !draining_ || error_; });
}

void BatchQueue::add_sample(Sample sample) {
    const std::lock_guard lock(mutex_);
    sample.event = current_->first_event + current_->published;
    current_->samples.push_back(sample);
}

EventNumber BatchQueue::events() const {
    const std::lock_guard lock(mutex_);
    return current_->first_event + current_->published;
}

const Tally& BatchQueue::close() {
    stop();
    if (error_) {
        std::rethrow_exception(error_);
    }
    return tally_;
}

void BatchQueue::stop() {
    if (thread_.joinable()) {
        {
            const std::lock_guard lock(mutex_);
            closing_ = true;
        }
        work_.notify_one();
        thread_.join();
    }
}

void BatchQueue::run() {
    std::unique_lock lock(mutex_);
    try {
        auto flush_at = Clock::now() + flush_interval;
        for (bool last = false; !last;) {
            work_.wait_until(lock, flush_at, [this] {
                return closing_ || draining_ || full_.size() >= buffers_per_wake;
            });
            // A slow sink is flushed on time too, however many buffers wait.
            const auto until = std::max(flush_at, Clock::now() + flush_interval / 5);
            while (!full_.empty() && Clock::now() < until) {
                deliver(*full_.front(), lock);
                free_.push_back(full_.front());
                full_.pop_front();
                if (free_.size() == buffer_count / 2) {
                    room_.notify_one();
                }
            }
            last = closing_ && full_.empty();
            const bool drains = draining_ && full_.empty();
            if (last || drains || Clock::now() >= flush_at) {
                if (full_.empty()) {
                    deliver(*current_, lock);
                }
                lock.unlock();
                sink_.flush();
                bytes_ = sink_.bytes();
                lock.lock();
                flush_at = Clock::now() + flush_interval;
            }
            if (drains) {
                draining_ = false;
                room_.notify_one();
            }
        }
    } catch (...) {
        if (!lock.owns_lock()) {
            lock.lock();
        }
        error_ = std::current_exception();
        room_.notify_one();
    }
}

void BatchQueue::deliver(Buffer& buffer, std::unique_lock<std::mutex>& lock) {
    const std::uint32_t published = buffer.published.load(std::memory_order_acquire);
    const Catalog declarations = std::exchange(buffer.declarations, {});
    const std::vector<Sample> samples = std::exchange(buffer.samples, {});
    EventBatch batch;
    batch.first_event = buffer.first_event + buffer.delivered;
    batch.events = std::span(buffer.events).first(published).subspan(buffer.delivered);
    batch.worker = buffer.worker;
    batch.ranges = buffer.ranges;
    batch.extras = buffer.extras;
    batch.samples = samples;
    batch.declarations = declarations.size() > 0 ? &declarations : nullptr;
    buffer.delivered = published;

    lock.unlock();
    if (!batch.events.empty() || !samples.empty() || batch.declarations != nullptr) {
        tally_.add(batch);
        sink_.write(batch);
        bytes_ = sink_.bytes();
    }
    lock.lock();
}

} // namespace cptrace
