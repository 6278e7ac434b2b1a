#include <cptrace/tracer/records/event_record.hpp>

#include <cptrace/tracer/records/objects.hpp>
#include <cptrace/tracer/records/words.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::records {
namespace {

SolverEvents to_solver_events(std::string_view text) {
    unsigned events = 0;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find_first_of(" ,"), text.size());
        if (end > 0) {
            events |= 1U << to_choice(text.substr(0, end), solver_event::names, "events");
        }
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return static_cast<SolverEvents>(events);
}

std::uint8_t kind_of(const EventRecord& record, std::span<const std::string_view> words) {
    return record.kind.empty()
               ? 0
               : static_cast<std::uint8_t>(to_choice(record.kind, words, kind_key(record.port)));
}

std::int64_t value_of(const EventRecord& record, bool real = false) {
    return record.value != nullptr ? to_value(*record.value, real, value_key(record.port)) : 0;
}

} // namespace

std::string_view kind_key(Port port) {
    return port == Port::new_constraint ? "reason"
           : port == Port::annotation   ? "stage"
           : port == Port::level        ? "level"
                                        : "change";
}

std::string_view value_key(Port port) {
    return port == Port::choice_point ? "children" : port == Port::solution ? "objective" : "value";
}

std::string_view text_key(Port port) {
    return node_ports.contains(port) ? "label" : "text";
}

Port to_port(std::string_view word) {
    static const auto names = [] {
        std::array<std::string_view, port_count> all;
        for (const Port port : PortSet::all().members()) {
            all.at(number(port)) = name(port);
        }
        return all;
    }();
    return static_cast<Port>(to_choice(word, names, "port"));
}

Objective to_objective(const Json* value) {
    if (value == nullptr) {
        return {};
    }
    return value->is_number_integer() ? Objective(to_integer(*value, "objective"))
                                      : decode_real(to_value(*value, true, "objective"));
}

ConstraintId to_constraint(const Json& value, std::string_view key) {
    const auto decision = value.is_string() ? decision_labelled(to_text(value, key)) : std::nullopt;
    return decision ? *decision : static_cast<ConstraintId>(to_integer(value, key));
}

void BatchBuilder::add(EventRecord record, const Catalog& catalog) {
    const Port port = record.port;
    const bool real = is_real(catalog, record.variable);
    Event event{port};
    if (constraint_ports.contains(port)) {
        event.subject = number(record.constraint);
    } else if (node_ports.contains(port) || port == Port::back_to || port == Port::restart) {
        event.subject = number(record.node);
    }

    if (port == Port::reduce || port == Port::restore) {
        add_change(record, real, event);
    } else if (port == Port::new_variable) {
        event.variable = record.variable;
    } else if ((port == Port::awake || port == Port::schedule) &&
               record.variable != VariableId::none) {
        event.variable = record.variable;
        event.detail = to_solver_events(record.solver_events);
    } else if (port == Port::new_constraint && is_decision(record.constraint)) {
        const std::size_t relation = to_choice(record.relation, words::relations, "relation") % 8;
        event.variable = record.variable;
        event.detail = static_cast<std::uint8_t>(relation + 16 * kind_of(record, words::reasons));
        event.value = value_of(record, real);
    } else if (port == Port::choice_point) {
        event.value = value_of(record);
    } else if (port == Port::solution) {
        event.set_objective(to_objective(record.value));
    } else if (port == Port::annotation) {
        event.detail = kind_of(record, words::stages);
        event.value = value_of(record);
    } else if (port == Port::level) {
        event.detail = kind_of(record, words::levels);
    }

    if (record.extra) {
        extras_.push_back(std::move(*record.extra));
        event.extra = static_cast<std::uint16_t>(extras_.size());
    }
    events_.push_back(event);
}

void BatchBuilder::add_change(const EventRecord& record, bool real, Event& event) {
    if (record.ranges == nullptr) {
        throw BadRecord("\"values\" is missing");
    }
    const RangeSet values = to_ranges(*record.ranges, real, "values");
    event.variable = record.variable;
    event.detail = to_solver_events(record.solver_events) |
                   (kind_of(record, words::changes) != 0 ? Event::require_bit : 0);
    event.first_range = static_cast<std::uint32_t>(ranges_.size());
    event.range_count = static_cast<std::uint32_t>(values.ranges().size());
    ranges_.insert(ranges_.end(), values.ranges().begin(), values.ranges().end());
}

void BatchBuilder::clear() {
    events_.clear();
    ranges_.clear();
    extras_.clear();
    samples_.clear();
}

} // namespace cptrace::records
