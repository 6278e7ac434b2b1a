#include <cptrace/tracer/cpprofiler/assembler.hpp>

#include <cptrace/schema/nogoods.hpp>
#include <cptrace/schema/outside_solver.hpp>
#include <cptrace/tracer/cpprofiler/literals.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>

#include <utility>

namespace cptrace::cpprofiler {
namespace {

std::size_t bytes_of(const Message& message) {
    return sizeof message + message.label.size() + message.nogood.size() + message.info.size();
}

/// Senders promise no encoding, and a trace's text is UTF-8.
std::string as_text(std::string_view bytes) {
    constexpr std::size_t longest = 1U << 20U;
    bytes.remove_prefix(std::min(bytes.size(), bytes.find_first_not_of(' ')));
    return decode_text("..  " + std::string(bytes.substr(0, longest)), "a label").substr(4);
}

} // namespace

Header header_for(const Message& first) {
    const std::string_view name = after_key(first.info, "name");
    const std::size_t end = name.find("\",\"");
    Header header{.solver = "CP-Profiler", .level = Level::search};
    header.ports =
        node_ports | PortSet{Port::back_to, Port::restart, Port::nogood, Port::annotation};
    if (name.starts_with('"') && first.kind == Message::Kind::start) {
        header.model =
            as_text(name.substr(1, (end != std::string_view::npos ? end : name.rfind('"')) - 1));
    }
    return header;
}

void Assembler::add(Message message) {
    may_end_ = message.kind == Message::Kind::done ||
               (message.kind == Message::Kind::node && message.status == NodeStatus::solved);
    // A learning solver may send a solution again as a failure, with the nogood that blocks it.
    if (solution_ && message.kind == Message::Kind::node && message.node == solution_->node &&
        message.status == NodeStatus::failed) {
        solution_->nogood = std::move(message.nogood);
        return;
    }
    if (solution_) {
        add_node(*std::exchange(solution_, std::nullopt));
    }
    if (message.kind == Message::Kind::restart && first_root_ != NodeId::none) {
        buffer_.add({.port = Port::restart, .subject = number(first_root_)});
        restarted_ = true;
        current_ = NodeId::none;
    } else if (message.kind == Message::Kind::node && message.status == NodeStatus::solved) {
        solution_ = std::move(message);
    } else if (message.kind == Message::Kind::node) {
        add_node(std::move(message));
    }
}

bool Assembler::add_held(bool at_end) {
    std::optional<Message> next;
    if (!ready_.empty()) {
        next = std::move(ready_.back());
        ready_.pop_back();
    } else if (at_end) {
        next = std::exchange(solution_, std::nullopt);
    }
    if (next) {
        add_node(std::move(*next));
    }
    return next.has_value();
}

std::map<NodeKey, Assembler::Known>::iterator Assembler::parent_of(const Message& message) {
    // A solver may give the restart of a skipped node's parent as 0.
    const auto now =
        message.status == NodeStatus::skipped
            ? choice_points_.find({message.parent.number, restart_, message.parent.thread})
            : choice_points_.end();
    return now != choice_points_.end() ? now : choice_points_.find(message.parent);
}

void Assembler::add_node(Message message) {
    if (message.parent.number < 0) {
        restart_ = message.node.restart;
        if (first_root_ != NodeId::none && !restarted_) {
            buffer_.add({.port = Port::restart, .subject = number(first_root_)});
        }
        return emit(message);
    }
    const auto parent = parent_of(message);
    if (parent == choice_points_.end()) {
        waiting_bytes_ += bytes_of(message);
        if (waiting_bytes_ > max_waiting_bytes) {
            throw BadFrame("too many nodes name a parent that never came");
        }
        waiting_.emplace(message.parent, std::move(message));
        return;
    }
    parent->second.children_left -= parent->second.children_left > 0 ? 1 : 0;
    if (parent->second.id != current_) {
        current_ = parent->second.id;
        buffer_.add({.port = Port::back_to, .subject = number(current_)});
    }
    emit(message);
}

void Assembler::emit_notes(const Message& message) {
    constexpr std::size_t most_uses = 10'000;
    if (!is_translated && !message.info.empty() && message.info != "{}") {
        buffer_.add({Port::annotation}, {}, {std::string(info_annotation) + as_text(message.info)});
    }
    std::string_view list = after_key(message.info, "nogoods");
    for (std::size_t count = 0; count < most_uses; ++count) {
        const std::optional<std::int64_t> used = take_integer(list);
        if (!used) {
            break;
        }
        if (const NodeId id = node_with_nogood(static_cast<std::int32_t>(*used));
            id != NodeId::none) {
            buffer_.add({.port = Port::annotation, .value = static_cast<std::int64_t>(id)}, {},
                        {std::string(nogood_use_annotation)});
        }
    }
    for (const std::string& note : message.notes) {
        buffer_.add({.port = Port::annotation, .value = static_cast<std::int64_t>(next_id_)}, {},
                    {note});
    }
    if (!message.nogood.empty()) {
        buffer_.add(
            {Port::nogood}, {},
            {is_translated ? message.nogood : names_.renamed(as_clause(as_text(message.nogood)))});
    }
}

void Assembler::emit(const Message& message) {
    constexpr std::array ports{Port::solution, Port::failure, Port::choice_point, Port::skipped};
    emit_notes(message);
    const NodeId id{next_id_++};
    Event event{.port = ports.at(number(message.status)), .subject = number(id)};
    std::string_view objective = after_key(message.info, "objective");
    if (const auto value = take_integer(objective); value && event.port == Port::solution) {
        event.set_objective(*value);
    } else if (event.port == Port::choice_point) {
        event.value = std::max(message.children, 0);
    }
    buffer_.add(event, {},
                {is_translated ? message.label : names_.renamed(as_text(message.label))});
    restarted_ = false;
    if (event.port != Port::skipped) {
        current_ = event.port == Port::choice_point ? id : NodeId::none;
    }
    remember(message, id);
}

void Assembler::forget_closed() {
    // A restart leaves choice points open for good. Another thread may lag by one restart.
    std::erase_if(choice_points_, [this](const auto& each) {
        return each.second.children_left == 0 || each.first.restart < std::int64_t{restart_} - 1;
    });
    sweep_at_ = std::max(sweep_at_, 2 * choice_points_.size());
}

void Assembler::remember(const Message& message, NodeId id) {
    if (!message.nogood.empty()) {
        nogoods_[message.node.number] = id;
        nogoods_.erase(nogoods_.begin(),
                       std::next(nogoods_.begin(), nogoods_.size() > max_open_nodes ? 1 : 0));
    }
    if (message.status != NodeStatus::branch) {
        return;
    }
    first_root_ = first_root_ == NodeId::none ? id : first_root_;
    if (choice_points_.size() >= sweep_at_) {
        forget_closed();
    }
    if (choice_points_.size() >= max_open_nodes) {
        throw BadFrame(fmt::format("over {} nodes wait for their children", max_open_nodes));
    }
    choice_points_[message.node] = {id, std::max(message.children, 1)};
    const auto [first, end] = waiting_.equal_range(message.node);
    for (auto child = end; child != first;) {
        waiting_bytes_ -= bytes_of((--child)->second);
        ready_.push_back(std::move(child->second));
    }
    waiting_.erase(first, end);
}

NodeId Assembler::node_with_nogood(std::int32_t number) const {
    const auto found = nogoods_.find(number);
    return found != nogoods_.end() ? found->second : NodeId::none;
}

Summary Assembler::summary(PortSet ports) const {
    Summary summary = buffer_.summary(ports);
    if (!may_end_ && std::ranges::any_of(choice_points_, [this](const auto& each) {
            return each.second.children_left > 0 && each.first.restart == restart_;
        })) {
        summary.stopped_by = stopped_by_disconnect;
    }
    summary.notes.emplace_back("CP-Profiler's protocol gives neither the time nor whether the "
                               "search proved its answer. `cptrace run --solver` records both.");
    return summary;
}

std::string Assembler::damage() const {
    return waiting_.empty()
               ? ""
               : fmt::format("{} nodes name a parent that never came", waiting_.size());
}

} // namespace cptrace::cpprofiler
