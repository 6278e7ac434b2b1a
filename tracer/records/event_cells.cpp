#include <cptrace/tracer/records/event_cells.hpp>

#include <cptrace/tracer/records/event_record.hpp>
#include <cptrace/tracer/records/words.hpp>

#include <cmath>

namespace cptrace::records {
namespace {

Cell whole(std::uint64_t number, bool present = true) {
    return present ? Cell(static_cast<std::int64_t>(number)) : Cell();
}

Cell word(std::string_view text) {
    return Cell(std::in_place_type<std::string>, text);
}

Cell real_cell(std::int64_t code) {
    const double real = decode_real(code);
    return std::isnan(real) ? std::copysign(HUGE_VAL, real) : real;
}

bool changes_domain(const Event& event) {
    return event.port == Port::reduce || event.port == Port::restore;
}

bool decides(const Event& event) {
    return event.port == Port::new_constraint && is_decision(event.constraint());
}

Cell solver_events(const Event& event) {
    const bool has =
        changes_domain(event) || event.port == Port::awake || event.port == Port::schedule;
    if (!has || event.solver_events() == 0) {
        return {};
    }
    std::string text;
    for (unsigned bit = 0; bit < solver_event::names.size(); ++bit) {
        if (((event.solver_events() >> bit) & 1U) != 0) {
            text.append(text.empty() ? "" : " ").append(solver_event::names.at(bit));
        }
    }
    return text;
}

Cell kind(const Event& event) {
    if (changes_domain(event) && event.change() == Change::require_elements) {
        return word(words::changes[1]);
    }
    if (decides(event)) {
        return word(words::reasons.at(number(event.decision().reason)));
    }
    if (event.port == Port::annotation) {
        return word(words::stages.at(number(event.stage())));
    }
    return event.port == Port::level ? word(name(event.level())) : Cell();
}

Cell value(const PlacedEvent& placed) {
    const Event& event = placed.event;
    if (decides(event)) {
        return is_real(placed.catalog, event.variable) ? real_cell(event.value) : event.value;
    }
    if (event.port == Port::solution) {
        return event.detail == 2 ? real_cell(event.value) : whole(event.value, event.detail == 1);
    }
    return whole(event.value, event.value != 0);
}

Cell explanation(const Extra* extra) {
    if (extra == nullptr || extra->constraints.empty()) {
        return {};
    }
    std::string text;
    for (const ConstraintId id : extra->constraints) {
        text += text.empty() ? '[' : ',';
        text +=
            is_decision(id) ? '"' + label(id) + '"' : std::to_string(static_cast<std::int64_t>(id));
    }
    return text + ']';
}

Cell constraint_cell(ConstraintId id, bool decision) {
    return whole(ordinal(id), id != ConstraintId::none && is_decision(id) == decision);
}

} // namespace

Cell cell_of(const PlacedEvent& placed, EventColumn column) {
    const Event& event = placed.event;
    const bool on_constraint = constraint_ports.contains(event.port);
    const Extra* extra = placed.batch.extra(event);
    switch (column) {
    case EventColumn::event:
        return whole(placed.number);
    case EventColumn::depth:
        return whole(placed.place.depth);
    case EventColumn::port:
        return word(name(event.port));
    case EventColumn::node:
        return whole(event.subject, !on_constraint && event.node() != NodeId::none);
    case EventColumn::constraint:
    case EventColumn::decision:
        return on_constraint ? constraint_cell(event.constraint(), column == EventColumn::decision)
                             : Cell();
    case EventColumn::variable:
        return whole(number(event.variable), event.variable != VariableId::none);
    case EventColumn::ranges:
        return changes_domain(event) ? ranges_text(placed.batch.values(event),
                                                   is_real(placed.catalog, event.variable))
                                     : Cell();
    case EventColumn::size:
        return whole(std::min<std::uint64_t>(count_values(placed.batch.values(event)), INT64_MAX),
                     changes_domain(event) && !is_real(placed.catalog, event.variable));
    case EventColumn::solver_events:
        return solver_events(event);
    case EventColumn::kind:
        return kind(event);
    case EventColumn::relation:
        return decides(event) ? word(words::relations.at(number(event.decision().relation)))
                              : Cell();
    case EventColumn::value:
        return value(placed);
    case EventColumn::text:
        return extra != nullptr && (!extra->text.empty() || extra->constraints.empty())
                   ? extra->text
                   : Cell();
    case EventColumn::explanation:
        return explanation(extra);
    default:
        return whole(placed.batch.worker);
    }
}

Cell cell_of(const PlacedEvent& placed, NodeColumn column) {
    switch (column) {
    case NodeColumn::node:
        return whole(placed.event.subject);
    case NodeColumn::parent:
        return whole(number(placed.place.parent), placed.place.parent != NodeId::none);
    case NodeColumn::depth:
        return whole(placed.place.depth);
    case NodeColumn::kind:
        return word(name(placed.event.port));
    case NodeColumn::first_event:
        return whole(placed.place.first_event);
    case NodeColumn::event:
        return whole(placed.number);
    case NodeColumn::children:
        return placed.event.port == Port::choice_point ? value(placed) : Cell();
    case NodeColumn::objective:
        return placed.event.port == Port::solution ? value(placed) : Cell();
    default:
        return cell_of(placed, EventColumn::text);
    }
}

Row to_row(const Sample& sample, std::uint64_t id) {
    return {whole(id),
            whole(sample.event),
            word(words::activities.at(number(sample.activity))),
            constraint_cell(sample.constraint, false),
            constraint_cell(sample.constraint, true),
            whole(sample.microseconds)};
}

} // namespace cptrace::records
