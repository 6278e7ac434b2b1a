#include <cptrace/tracer/emitter.hpp>

#include <cptrace/tracer/driver/driver.hpp>

namespace cptrace {
namespace {

constexpr std::uint32_t frames_per_buffer = BatchQueue::Buffer::event_capacity;

Sink& begun(Sink& sink, const Header& header) {
    sink.begin(header);
    return sink;
}

} // namespace

Emitter::Emitter(Sink& sink, const Header& header)
    : sink_(begun(sink, header)), ports_(header.ports), queue_(sink), buffer_(&queue_.current()),
      events_(buffer_->events.data()) {}

FileId Emitter::add_file(SourceFile file) {
    queue_.declare(&Catalog::files, std::move(file));
    return FileId{files_++};
}

FrameId Emitter::add_frame(Frame frame) {
    queue_.declare(&Catalog::frames, std::move(frame));
    return FrameId{frames_++};
}

EnumerationId Emitter::add_enumeration(Enumeration enumeration) {
    queue_.declare(&Catalog::enumerations, std::move(enumeration));
    return EnumerationId{enumerations_++};
}

void Emitter::add_sources(const Catalog& catalog) {
    for (const SourceFile& file : catalog.files) {
        add_file(file);
    }
    for (const Frame& frame : catalog.frames) {
        // Frames have no events to fill a buffer, and a large model has millions.
        if ((number(add_frame(frame)) + 1) % frames_per_buffer == 0 && event_count_ == 0) {
            leave_buffer();
        }
    }
    for (const Enumeration& enumeration : catalog.enumerations) {
        add_enumeration(enumeration);
    }
}

VariableId Emitter::new_variable(VariableDeclaration variable) {
    queue_.declare(&Catalog::variables, std::move(variable));
    const VariableId id{variables_++};
    append({Port::new_variable, 0, 0, id});
    return id;
}

ConstraintId Emitter::new_constraint(ConstraintDeclaration constraint) {
    queue_.declare(&Catalog::constraints, std::move(constraint));
    const ConstraintId id{constraints_++};
    append(on(Port::new_constraint, id));
    return id;
}

void Emitter::reduce(ConstraintId id, VariableId variable, Ranges removed, SolverEvents raised,
                     std::vector<ConstraintId> explanation, Change change) {
    append({Port::reduce, detail(raised, change), 0, variable, number(id)}, removed,
           {{}, std::move(explanation)});
}

void Emitter::fire(ConstraintId rule, std::vector<ConstraintId> heads) {
    append(on(Port::suspend, rule), {}, {{}, std::move(heads)});
}

void Emitter::derive(ConstraintId id, std::vector<ConstraintId> explanation) {
    append(on(Port::post, id), {}, {{}, std::move(explanation)});
}

void Emitter::remove_by(ConstraintId id, ConstraintId rule) {
    append(on(Port::remove, id), {}, {{}, {rule}});
}

void Emitter::reduce_by(ConstraintId id, VariableId variable, Ranges removed, SolverEvents raised,
                        Extra rule) {
    append({Port::reduce, detail(raised, Change::remove_values), 0, variable, number(id)}, removed,
           std::move(rule));
}

NodeId Emitter::choice_point(std::uint32_t alternatives, std::string_view label) {
    return append_node({.port = Port::choice_point, .value = alternatives}, label);
}

NodeId Emitter::solution(const Objective& objective, std::string_view label) {
    Event event{Port::solution};
    event.set_objective(objective);
    return append_node(event, label);
}

NodeId Emitter::failure(std::string_view label) {
    return append_node({Port::failure}, label);
}

NodeId Emitter::skipped(std::string_view label) {
    return append_node({Port::skipped}, label);
}

void Emitter::set_worker(std::uint32_t worker) {
    if (std::exchange(worker_, worker) != worker) {
        leave_buffer();
    }
}

void Emitter::nogood(std::string text, std::vector<ConstraintId> constraints) {
    append({Port::nogood}, {}, {std::move(text), std::move(constraints)});
}

void Emitter::annotation(std::string name, Stage stage, std::int64_t value) {
    append({.port = Port::annotation, .detail = number(stage), .value = value}, {},
           {std::move(name), {}});
}

Summary Emitter::finish(Summary summary) {
    make_way(0, Port::level);
    queue_.close().fill(summary, ports_);
    sink_.end(summary);
    return summary;
}

void Emitter::append(Event event, Ranges values, Extra extra) {
    if (extra_count_ == BatchQueue::Buffer::extra_capacity) {
        make_way(values.size(), event.port);
    }
    make_room(values.size(), event.port);
    buffer_->extras[extra_count_] = std::move(extra);
    event.extra = ++extra_count_;
    append(event, values);
}

NodeId Emitter::append_node(Event event, std::string_view label) {
    event.subject = nodes_++;
    if (label.empty()) {
        append(event);
    } else {
        append(event, {}, {std::string(label), {}});
    }
    return event.node();
}

void Emitter::make_way(std::size_t ranges, Port next) {
    using Buffer = BatchQueue::Buffer;
    Driver* const driver = sink_.driver();
    const bool watched =
        driver != nullptr &&
        driver->consult({.events = std::span(events_, event_count_).subspan(consulted_),
                         .ranges = buffer_->ranges},
                        next, [this] { queue_.drain(); });
    if (event_count_ == Buffer::event_capacity || extra_count_ == Buffer::extra_capacity ||
        range_count_ + ranges > buffer_->ranges.size()) {
        next_buffer(ranges);
    }
    // A driver is asked often enough for a slow solver to pause soon.
    constexpr std::uint32_t driven_step = 512;
    consulted_ = event_count_;
    event_limit_ = std::min(Buffer::event_capacity,
                            event_count_ + (watched             ? 1
                                            : driver != nullptr ? driven_step
                                                                : Buffer::event_capacity));
}

void Emitter::leave_buffer() {
    next_buffer(0);
    consulted_ = 0;
    event_limit_ = 0;
}

void Emitter::next_buffer(std::size_t ranges) {
    buffer_ = &queue_.swap(ranges, worker_);
    events_ = buffer_->events.data();
    event_count_ = 0;
    range_count_ = 0;
    extra_count_ = 0;
}

} // namespace cptrace
