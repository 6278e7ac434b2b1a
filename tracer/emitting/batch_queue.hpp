// The bounded queue between a solver's thread and the thread that feeds its sink.
#pragma once

#include <cptrace/schema/tally.hpp>
#include <cptrace/tracer/sink.hpp>

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace cptrace {

/// The solver fills one buffer at a time without locking, and waits when all are full, so events
/// are never dropped. Four times a second the other thread also takes what the current buffer holds
/// so far, so a solver that stalls or dies loses less than a second.
class BatchQueue {
public:
    struct Buffer {
        static constexpr std::uint32_t event_capacity = 8192;
        static constexpr std::uint32_t range_capacity = 4096;
        static constexpr std::uint32_t extra_capacity = 256;

        /// Their sizes are fixed, so that the other thread can read the published entries.
        std::vector<Event> events = std::vector<Event>(event_capacity);
        std::vector<Range> ranges = std::vector<Range>(range_capacity);
        std::vector<Extra> extras = std::vector<Extra>(extra_capacity);
        /// How many events are whole. Only the solver's thread writes it.
        alignas(64) std::atomic<std::uint32_t> published = 0;

    private:
        friend class BatchQueue;
        alignas(64) EventNumber first_event = 0;
        std::uint32_t delivered = 0;
        std::uint32_t worker = 0;
        Catalog declarations;
        std::vector<Sample> samples;
    };

    /// The sink must have begun, and must outlive the queue.
    explicit BatchQueue(Sink& sink);
    BatchQueue(const BatchQueue&) = delete;
    BatchQueue& operator=(const BatchQueue&) = delete;
    ~BatchQueue();

    [[nodiscard]] Buffer& current() { return *current_; }
    /// Queues the current buffer and gives an empty one, with room for at least `ranges` ranges.
    /// Throws what the sink threw, if it has failed.
    Buffer& swap(std::size_t ranges, std::uint32_t worker = 0);

    /// Returns once the sink has been given all that is published, and flushed, or has failed.
    void drain();

    /// Adds a declaration to the current buffer. `list` is a member of Catalog.
    template <class T>
    void declare(std::vector<T> Catalog::*list, T declaration) {
        const std::lock_guard lock(mutex_);
        (current_->declarations.*list).push_back(std::move(declaration));
    }

    /// Any thread may call these three.
    void add_sample(Sample sample);
    [[nodiscard]] EventNumber events() const;
    [[nodiscard]] std::uint64_t bytes() const { return bytes_.load(std::memory_order_relaxed); }

    /// Delivers all that is left, and gives the counts of all events. Throws what the sink threw.
    const Tally& close();

private:
    void run();
    void deliver(Buffer& buffer, std::unique_lock<std::mutex>& lock);
    void stop();

    Sink& sink_;
    Tally tally_;
    /// More are made as they are needed, so that a short run starts sooner.
    std::deque<Buffer> buffers_;
    std::atomic<std::uint64_t> bytes_ = 0;

    mutable std::mutex mutex_;
    std::condition_variable work_;
    std::condition_variable room_;
    Buffer* current_;
    std::deque<Buffer*> full_;
    std::vector<Buffer*> free_;
    bool closing_ = false;
    bool draining_ = false;
    std::exception_ptr error_;
    std::thread thread_;
};

} // namespace cptrace
