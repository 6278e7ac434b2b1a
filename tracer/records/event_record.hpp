// Builds batches from events that were read as words and JSON values.
#pragma once

#include <cptrace/schema/event.hpp>
#include <cptrace/tracer/records/fields.hpp>

#include <optional>

namespace cptrace::records {

/// An event's columns, as tables.hpp writes them. What its port does not use is ignored.
struct EventRecord {
    Port port = Port::annotation;
    NodeId node = NodeId::none;
    ConstraintId constraint = ConstraintId::none;
    VariableId variable = VariableId::none;
    const Json* ranges = nullptr;
    /// With spaces between them.
    std::string_view solver_events;
    std::string_view kind;
    std::string_view relation;
    const Json* value = nullptr;
    std::optional<Extra> extra;
};

/// What JSON Lines and its messages call the `kind`, `value` and `text` of a port's events.
[[nodiscard]] std::string_view kind_key(Port port);
[[nodiscard]] std::string_view value_key(Port port);
[[nodiscard]] std::string_view text_key(Port port);

// These throw BadRecord.
[[nodiscard]] Port to_port(std::string_view word);
/// A number with a point or an exponent is a float.
[[nodiscard]] Objective to_objective(const Json* value);
/// A position in the catalog, or `"d3"` for a decision.
[[nodiscard]] ConstraintId to_constraint(const Json& value, std::string_view key);

class BatchBuilder {
public:
    static constexpr std::size_t capacity = 8192;

    /// Throws BadRecord. The catalog gives the variable's type.
    void add(EventRecord record, const Catalog& catalog);
    void add(const Sample& sample) { samples_.push_back(sample); }
    void clear();

    [[nodiscard]] std::size_t events() const { return events_.size(); }
    [[nodiscard]] std::size_t size() const { return events_.size() + samples_.size(); }
    /// Valid until the next change.
    [[nodiscard]] EventBatch batch(EventNumber first_event, std::uint32_t worker) const {
        return {first_event, worker, events_, ranges_, extras_, samples_};
    }

private:
    void add_change(const EventRecord& record, bool real, Event& event);

    std::vector<Event> events_;
    std::vector<Range> ranges_;
    std::vector<Extra> extras_;
    std::vector<Sample> samples_;
};

} // namespace cptrace::records
