#include <cptrace/tracer/emitter.hpp>

namespace cptrace {
namespace {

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

void Emitter::nogood(std::string text, std::vector<ConstraintId> constraints) {
    append({Port::nogood}, {}, {std::move(text), std::move(constraints)});
}

void Emitter::annotation(std::string name, Stage stage, std::int64_t value) {
    append({.port = Port::annotation, .detail = number(stage), .value = value}, {},
           {std::move(name), {}});
}

Summary Emitter::finish(Summary summary) {
    queue_.close().fill(summary, ports_);
    sink_.end(summary);
    return summary;
}

void Emitter::append(Event event, Ranges values, Extra extra) {
    if (extra_count_ == BatchQueue::Buffer::extra_capacity) {
        next_buffer(values.size());
    }
    make_room(values.size());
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

void Emitter::next_buffer(std::size_t ranges) {
    buffer_ = &queue_.swap(ranges);
    events_ = buffer_->events.data();
    event_count_ = 0;
    range_count_ = 0;
    extra_count_ = 0;
}

} // namespace cptrace
