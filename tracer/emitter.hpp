// What a solver calls to report its events.
#pragma once

#include <cptrace/tracer/emitting/batch_queue.hpp>

#include <utility>

namespace cptrace {

/// One function for each port. An event without text is appended to a buffer, with no allocation,
/// lock or system call; the sink runs on a second thread. Ids are handed out in order, from 0.
/// One thread emits. If the sink fails, a later call or `finish` throws its Error.
class Emitter {
public:
    /// The sink must outlive the emitter.
    Emitter(Sink& sink, const Header& header);

    FileId add_file(SourceFile file);
    FrameId add_frame(Frame frame);
    EnumerationId add_enumeration(Enumeration enumeration);
    /// All the files, frames and enumerations of a catalog.
    void add_sources(const Catalog& catalog);

    VariableId new_variable(VariableDeclaration variable);
    ConstraintId new_constraint(ConstraintDeclaration constraint);
    ConstraintId new_decision(const Decision& decision) {
        const ConstraintId id = decision_id(decisions_++);
        const auto detail = number(decision.relation) | (number(decision.reason) << 4U);
        append({Port::new_constraint, static_cast<std::uint8_t>(detail), 0, decision.variable,
                number(id), decision.value});
        return id;
    }

    void post(ConstraintId id) { append(on(Port::post, id)); }
    void remove(ConstraintId id) { append(on(Port::remove, id)); }
    void suspend(ConstraintId id) { append(on(Port::suspend, id)); }
    void entail(ConstraintId id) { append(on(Port::entail, id)); }
    void reject(ConstraintId id) { append(on(Port::reject, id)); }
    void awake(ConstraintId id, VariableId variable = VariableId::none, SolverEvents cause = 0) {
        append({Port::awake, cause, 0, variable, number(id)});
    }
    /// Either the constraint or the variable may be `none`.
    void schedule(ConstraintId id, VariableId variable, SolverEvents event) {
        append({Port::schedule, event, 0, variable, number(id)});
    }

    /// The ranges must be `well_formed`.
    void reduce(ConstraintId id, VariableId variable, Ranges removed, SolverEvents raised,
                Change change = Change::remove_values) {
        append({Port::reduce, detail(raised, change), 0, variable, number(id)}, removed);
    }
    void reduce(ConstraintId id, VariableId variable, Ranges removed, SolverEvents raised,
                std::vector<ConstraintId> explanation, Change change = Change::remove_values);
    void restore(VariableId variable, Ranges values, SolverEvents raised = 0,
                 Change change = Change::remove_values) {
        append({Port::restore, detail(raised, change), 0, variable}, values);
    }

    // For solvers of rules. A rule is a constraint, and an attempt at it is an awake.

    /// A suspend that says on which constraints the rule has fired.
    void fire(ConstraintId rule, std::vector<ConstraintId> heads);
    /// A post that says what gave the constraint: first the rule, and then what that rested on.
    void derive(ConstraintId id, std::vector<ConstraintId> explanation);
    void remove_by(ConstraintId id, ConstraintId rule);
    /// A reduce whose text names the rule within the constraint, and that may have an explanation.
    void reduce_by(ConstraintId id, VariableId variable, Ranges removed, SolverEvents raised,
                   Extra rule);

    /// `alternatives` is the number of children, or 0 if it is not known. A node's label says how
    /// it was reached, for a solver that does not emit its decisions.
    NodeId choice_point(std::uint32_t alternatives = 0, std::string_view label = {});
    NodeId solution(const Objective& objective = {}, std::string_view label = {});
    NodeId failure(std::string_view label = {});
    NodeId skipped(std::string_view label = {});
    void back_to(NodeId node) { append({Port::back_to, 0, 0, VariableId::none, number(node)}); }
    /// The next node is a new root, which starts from the state saved at `node`.
    void restart(NodeId node) { append({Port::restart, 0, 0, VariableId::none, number(node)}); }

    /// The next node has this id, and those after it count on from there.
    void number_next_node(NodeId id) { nodes_ = number(id); }
    /// The events from here on are this worker's.
    void set_worker(std::uint32_t worker);

    void nogood(std::string text, std::vector<ConstraintId> constraints = {});
    void annotation(std::string name, Stage stage = Stage::mark, std::int64_t value = 0);
    /// Says that the events from here on are only those of `level`.
    void level(Level level) { append({Port::level, number(level)}); }

    /// Any thread may call these three.
    void sample(Activity activity, ConstraintId constraint, std::uint64_t microseconds) {
        queue_.add_sample({0, activity, constraint, microseconds});
    }
    [[nodiscard]] EventNumber events() const { return queue_.events(); }
    /// The sink's size. It lags behind the events by what is still queued.
    [[nodiscard]] std::uint64_t bytes() const { return queue_.bytes(); }

    /// Ends the trace, and returns the summary with the counts of its events filled in.
    Summary finish(Summary summary);

private:
    static Event on(Port port, ConstraintId id) {
        return {port, 0, 0, VariableId::none, number(id)};
    }
    static std::uint8_t detail(SolverEvents raised, Change change) {
        return (raised & solver_event::all) |
               (change == Change::require_elements ? Event::require_bit : 0);
    }

    /// The sink's thread was the last to read a buffer, so each first write to a cache line would
    /// wait for the other core. That is slow, and it also holds back the Sampler's stores, so that
    /// the time of a short propagator would be seen as the tracer's.
    static void claim_ahead(const void* place) {
#if defined(__x86_64__)
        asm volatile("prefetchw 1024(%0)" : : "r"(place));
#else
        __builtin_prefetch(static_cast<const char*>(place) + 1024, 1);
#endif
    }

    void append(const Event& event) {
        if (event_count_ == event_limit_) [[unlikely]] {
            make_way(0, event.port);
        }
        store(event);
    }

    [[gnu::always_inline]] void store(const Event& event) {
        claim_ahead(&events_[event_count_]);
        events_[event_count_] = event;
        buffer_->published.store(++event_count_, std::memory_order_release);
    }

    /// The caller has just stored the values and the event a field at a time. A copy by wider loads
    /// would have to wait for those stores to reach the cache, so this copies fields too.
    [[gnu::always_inline]] void append(const Event& event, Ranges values) {
        make_room(values.size(), event.port);
        Range* copy = buffer_->ranges.data() + range_count_;
        claim_ahead(copy);
        for (const Range& range : values) {
            copy->low = range.low;
            std::atomic_signal_fence(std::memory_order_seq_cst);
            copy++->high = range.high;
        }
        const auto count = static_cast<std::uint32_t>(values.size());
        const std::uint32_t first = std::exchange(range_count_, range_count_ + count);
        store({event.port, event.detail, event.extra, event.variable, event.subject, event.value,
               first, count});
    }

    void make_room(std::size_t ranges, Port next) {
        if (event_count_ == event_limit_ || range_count_ + ranges > buffer_->ranges.size())
            [[unlikely]] {
            make_way(ranges, next);
        }
    }

    void append(Event event, Ranges values, Extra extra);
    NodeId append_node(Event event, std::string_view label);
    /// Consults the driver, and takes another buffer if this one has no room.
    void make_way(std::size_t ranges, Port next);
    /// Hands over a buffer that is not full. The next event makes way.
    void leave_buffer();
    void next_buffer(std::size_t ranges);

    Sink& sink_;
    PortSet ports_;
    BatchQueue queue_;
    BatchQueue::Buffer* buffer_;
    Event* events_;
    std::uint32_t event_count_ = 0;
    /// The count at which to make way. A driver that watches each event keeps it just ahead.
    std::uint32_t event_limit_ = 0;
    std::uint32_t consulted_ = 0;
    std::uint32_t range_count_ = 0;
    std::uint16_t extra_count_ = 0;

    std::uint32_t files_ = 0;
    std::uint32_t frames_ = 0;
    std::uint32_t enumerations_ = 0;
    std::uint32_t variables_ = 0;
    std::uint64_t constraints_ = 0;
    std::uint64_t decisions_ = 0;
    std::uint64_t nodes_ = 0;
    std::uint32_t worker_ = 0;
};

} // namespace cptrace
