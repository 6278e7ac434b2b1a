// The cells of the tables that grow with the run: events, nodes and samples.
#pragma once

#include <cptrace/tracer/records/tables.hpp>

namespace cptrace::records {

/// In the order of all_tables.
enum class EventColumn : std::uint8_t {
    event,
    depth,
    port,
    node,
    constraint,
    decision,
    variable,
    ranges,
    size,
    solver_events,
    kind,
    relation,
    value,
    text,
    explanation,
    worker,
};
enum class NodeColumn : std::uint8_t {
    node,
    parent,
    depth,
    kind,
    first_event,
    event,
    children,
    objective,
    label
};

struct PlacedEvent {
    const Catalog& catalog;
    const EventBatch& batch;
    const Event& event;
    EventNumber number;
    TreeWalker::Place place;
};

[[nodiscard]] Cell cell_of(const PlacedEvent& placed, EventColumn column);
/// The event must create a node.
[[nodiscard]] Cell cell_of(const PlacedEvent& placed, NodeColumn column);
[[nodiscard]] Row to_row(const Sample& sample, std::uint64_t id);

} // namespace cptrace::records
