// Events, time samples, and the batches in which they travel.
#pragma once

#include <cptrace/schema/catalog.hpp>
#include <cptrace/schema/header.hpp>

namespace cptrace {

/// A set of the solver events that one change to a domain can raise.
using SolverEvents = std::uint8_t;

namespace solver_event {
inline constexpr SolverEvents min = 1;
inline constexpr SolverEvents max = 2;
inline constexpr SolverEvents minmax = 4;
inline constexpr SolverEvents val = 8;
inline constexpr SolverEvents dom = 16;
inline constexpr SolverEvents all = 31;
inline constexpr std::array<std::string_view, 5> names{"min", "max", "minmax", "val", "dom"};
} // namespace solver_event

/// Every solver event that a reduction raises, given the bounds before and after it.
[[nodiscard]] constexpr SolverEvents events_raised(Range before, Range after) {
    unsigned events = solver_event::dom;
    events |= after.low != before.low ? solver_event::min | solver_event::minmax : 0U;
    events |= after.high != before.high ? solver_event::max | solver_event::minmax : 0U;
    events |= after.low == after.high ? solver_event::val : 0U;
    return static_cast<SolverEvents>(events);
}

/// What a reduction does to the elements that it names. Only a set variable can require them.
enum class Change : std::uint8_t { remove_values, require_elements };

enum class Relation : std::uint8_t {
    equal,
    not_equal,
    less,
    less_equal,
    greater,
    greater_equal,
    includes,
    excludes,
};

/// Why the search added a decision.
enum class Reason : std::uint8_t {
    /// A branch that the model's search annotation asked for.
    annotated,
    /// A branch on a variable that the annotation leaves out.
    default_search,
    /// The bound on the objective, after a solution.
    bound,
    /// A variable fixed by large neighbourhood search.
    neighbourhood,
};

struct Decision {
    VariableId variable = VariableId::none;
    Relation relation = Relation::equal;
    std::int64_t value = 0;
    Reason reason = Reason::annotated;

    bool operator==(const Decision&) const = default;
};

/// Whether an annotation stands alone, or opens or closes a named stage.
enum class Stage : std::uint8_t { mark, begin, end };

/// The rare attributes that do not fit in an Event.
struct Extra {
    /// A node's label, a nogood, an annotation's name, or the rule behind a reduction.
    std::string text;
    /// The explanation of a reduce, a post or a remove; the constraints on which a rule has fired,
    /// for its suspend; or the constraints of a nogood.
    std::vector<ConstraintId> constraints;

    bool operator==(const Extra&) const = default;
};

/// One transition of the observed state. docs/events.md lists the attributes of each port.
struct Event {
    Port port = Port::annotation;
    /// Small attributes, packed as in the trace format. Read them through the functions below.
    std::uint8_t detail = 0;
    /// One more than the position in EventBatch::extras, or 0.
    std::uint16_t extra = 0;
    VariableId variable = VariableId::none;
    /// The constraint or the node.
    std::uint64_t subject = UINT64_MAX;
    /// A decision's value, a choice point's alternatives, an objective, or an annotation's number.
    std::int64_t value = 0;
    /// Where the values of a reduce or a restore stand in EventBatch::ranges.
    std::uint32_t first_range = 0;
    std::uint32_t range_count = 0;

    static constexpr std::uint8_t require_bit = 32;

    [[nodiscard]] ConstraintId constraint() const { return ConstraintId{subject}; }
    [[nodiscard]] NodeId node() const { return NodeId{subject}; }
    /// Raised by a reduce or a restore; the cause of an awake or a schedule.
    [[nodiscard]] SolverEvents solver_events() const { return detail & solver_event::all; }
    [[nodiscard]] Change change() const {
        return (detail & require_bit) != 0 ? Change::require_elements : Change::remove_values;
    }
    /// Of a new-constraint event whose constraint is a decision.
    [[nodiscard]] Decision decision() const {
        return {variable, static_cast<Relation>(detail & 7U), value,
                static_cast<Reason>((detail >> 4U) & 3U)};
    }
    [[nodiscard]] Objective objective() const {
        if (detail == 1) {
            return value;
        }
        return detail == 2 ? Objective{decode_real(value)} : Objective{};
    }
    void set_objective(const Objective& objective) {
        detail = static_cast<std::uint8_t>(objective.index());
        if (const auto* integer = std::get_if<std::int64_t>(&objective)) {
            value = *integer;
        } else if (const auto* real = std::get_if<double>(&objective)) {
            value = encode_real(*real);
        }
    }
    [[nodiscard]] Stage stage() const { return detail <= 2 ? Stage{detail} : Stage::mark; }
    [[nodiscard]] Level level() const { return detail <= 2 ? Level{detail} : Level::none; }
};

/// What the solver was doing when its time was sampled.
enum class Activity : std::uint8_t { search, propagation, posting, copying, tracing, completion };

inline constexpr std::size_t activity_count = 6;

/// A slice of the solver's processor time. Samples are not events, so that two runs of one model
/// number their events alike.
struct Sample {
    /// The number of events emitted before it.
    EventNumber event = 0;
    Activity activity = Activity::search;
    /// The constraint that was being posted or propagated, if any. For copying, it is an estimate
    /// of whose state was being copied.
    ConstraintId constraint = ConstraintId::none;
    std::uint64_t microseconds = 0;

    bool operator==(const Sample&) const = default;
};

/// Consecutive events. A batch owns nothing, and is valid only during the call that it is passed
/// to, or until its source is read again.
struct EventBatch {
    EventNumber first_event = 0;
    /// The search thread that emitted the events.
    std::uint32_t worker = 0;
    std::span<const Event> events;
    std::span<const Range> ranges;
    std::span<const Extra> extras;
    std::span<const Sample> samples;
    /// Declarations that are new with this batch, if any. Its events may name them.
    const Catalog* declarations = nullptr;

    /// The values of a reduce or a restore.
    [[nodiscard]] Ranges values(const Event& event) const {
        return ranges.subspan(event.first_range, event.range_count);
    }
    [[nodiscard]] const Extra* extra(const Event& event) const {
        return event.extra == 0 ? nullptr : &extras[event.extra - 1U];
    }
};

} // namespace cptrace
