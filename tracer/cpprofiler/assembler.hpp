// Makes a trace's events from CP-Profiler's messages, with each sender's quirks.
#pragma once

#include <cptrace/tracer/cpprofiler/messages.hpp>
#include <cptrace/tracer/cpprofiler/names.hpp>
#include <cptrace/tracer/reading/translation.hpp>

#include <map>

namespace cptrace::cpprofiler {

/// That of a run whose first message is this one.
[[nodiscard]] Header header_for(const Message& first);

/// Nodes are numbered as they come. A node's nogood, the nogoods that it used and its info come
/// just before its own event. It keeps the choice points that still lack children, and up to a
/// million others.
class Assembler {
public:
    static constexpr std::size_t max_open_nodes = 1U << 22U;
    static constexpr std::size_t max_waiting_bytes = 64U << 20U;

    /// Both must outlive it.
    Assembler(EventBuffer& buffer, const Names& names) : buffer_(buffer), names_(names) {}

    /// Throws BadFrame past the limits.
    void add(Message message);
    /// Adds the events of one more node that was held back, or returns false. Nodes are held until
    /// their parents have come, and a solution until the next message or the end.
    bool add_held(bool at_end = false);
    /// After the end: what is wrong, or empty.
    [[nodiscard]] std::string damage() const;
    /// After the end: the summary of the events, which says if the sender left in mid-search.
    [[nodiscard]] Summary summary(PortSet ports) const;
    /// The node with a nogood that has this number in the sender's messages, or none.
    [[nodiscard]] NodeId node_with_nogood(std::int32_t number) const;

    /// Set it if labels and nogoods come as the trace should have them. The info is then not kept.
    bool is_translated = false;

private:
    struct Known {
        NodeId id = NodeId::none;
        std::int32_t children_left = 0;
    };

    void add_node(Message message);
    void emit(const Message& message);
    void emit_notes(const Message& message);
    void forget_closed();
    void remember(const Message& message, NodeId id);
    [[nodiscard]] std::map<NodeKey, Known>::iterator parent_of(const Message& message);

    EventBuffer& buffer_;
    const Names& names_;
    std::map<NodeKey, Known> choice_points_;
    std::size_t sweep_at_ = 1U << 20U;
    /// By the sender's number.
    std::map<std::int32_t, NodeId> nogoods_;
    std::optional<Message> solution_;
    /// By their parents.
    std::multimap<NodeKey, Message> waiting_;
    std::size_t waiting_bytes_ = 0;
    std::vector<Message> ready_;

    std::uint64_t next_id_ = 0;
    std::int32_t restart_ = 0;
    NodeId first_root_ = NodeId::none;
    /// The choice point whose state is the current one.
    NodeId current_ = NodeId::none;
    bool restarted_ = false;
    /// Whether the latest message was `done` or a solution, after which a sender may close.
    bool may_end_ = false;
};

} // namespace cptrace::cpprofiler
