// The solver's end of a debugger: it stops the solver between two events, when a tool says so.
#pragma once

#include <cptrace/schema/tree_walker.hpp>
#include <cptrace/tracer/sink.hpp>

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <optional>
#include <set>

namespace cptrace {

/// It takes the lines of text that docs/live.md lists. An Emitter whose sink has one consults it
/// once a buffer or, while there is a breakpoint or a step, before each event.
class Driver {
public:
    using Report = std::function<void(const std::string&)>;

    /// `report` is called on the solver's thread. Setting `stop` ends any pause.
    explicit Driver(Report report, const std::atomic<bool>* stop = nullptr)
        : report_(std::move(report)), stop_(stop) {}

    /// Any thread may call these. A line that is not understood is ignored.
    void obey(const std::string& line);
    /// Lets the solver run to its end, whatever is said later.
    void release();

    /// For how long the solver has been paused in all, up to now. Any thread may ask.
    [[nodiscard]] double paused_seconds() const;

    /// For the Emitter. The batch has the events since the last call, and `next` is the port of the
    /// one to come. `drain` must deliver them all to the sink. Returns whether to be consulted
    /// before the event after that.
    bool consult(const EventBatch& batch, Port next, const std::function<void()>& drain);

private:
    friend class DrivenSink;

    struct Breakpoint {
        std::string number;
        std::string kind;
        std::int64_t value = 0;
        std::set<std::uint64_t> ids;
    };

    [[nodiscard]] std::string reason_to_stop(const EventBatch& batch, std::uint64_t depth,
                                             Port next) const;

    Report report_;
    const std::atomic<bool>* stop_;
    TreeWalker walker_{true};
    std::atomic<EventNumber> written_ = 0;

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    std::vector<Breakpoint> breakpoints_;
    /// What to stop after, or empty.
    std::string step_;
    bool paused_ = false;
    bool released_ = false;
    /// The pauses that are over, and the start of one that is not.
    std::chrono::steady_clock::duration time_paused_{};
    std::optional<std::chrono::steady_clock::time_point> pause_start_;
};

/// Passes all on to another sink, and gives its Emitter a driver.
class DrivenSink final : public Sink {
public:
    /// Both must outlive it.
    DrivenSink(Sink& inner, Driver& driver) : inner_(inner), driver_(driver) {}

    void begin(const Header& header) override;
    void write(const EventBatch& batch) override;
    void flush() override { inner_.flush(); }
    void end(const Summary& summary) override { inner_.end(summary); }
    [[nodiscard]] std::uint64_t bytes() const override { return inner_.bytes(); }
    [[nodiscard]] Driver* driver() override { return &driver_; }

private:
    Sink& inner_;
    Driver& driver_;
};

} // namespace cptrace
