// Keeps track of which stretches of a sequence make up the current path of a search.
#pragma once

#include <cptrace/schema/ids.hpp>

#include <optional>
#include <unordered_map>
#include <vector>

namespace cptrace {

/// The positions from `first` up to `end`, which is left out.
struct Span {
    std::uint64_t first = 0;
    std::uint64_t end = 0;

    bool operator==(const Span&) const = default;
};

/// The positions are those of events, or of anything else that is noted as the events go by. For a
/// depth-first trace, memory is linear in the depth of the tree; otherwise in its size.
class PathSpans {
public:
    explicit PathSpans(bool depth_first, std::uint64_t start = 0)
        : depth_first_(depth_first), open_since_(start) {}

    /// Makes known a choice point of the path that lies before the start.
    void inherit(NodeId node);
    /// A choice point saves all that is before `end`.
    void save(NodeId node, std::uint64_t end);
    /// The `end` with which a node was saved, if the search can go back to it.
    [[nodiscard]] std::optional<std::uint64_t> saved_end(NodeId node) const;
    /// The path is that of the node, and goes on at `start`. An unknown node changes nothing.
    void back_to(NodeId node, std::uint64_t start);

    /// The path up to `end`, in order. It leaves out what `inherited_node` had saved.
    [[nodiscard]] std::vector<Span> spans(std::uint64_t end) const { return spans_after(0, end); }
    /// The same, without the stretches that end by `start`.
    [[nodiscard]] std::vector<Span> spans_after(std::uint64_t start, std::uint64_t end) const;
    /// The inherited node that the path begins with, or none if it begins at the start.
    [[nodiscard]] NodeId inherited_node() const;

private:
    static constexpr std::size_t nowhere = SIZE_MAX;

    struct Saved {
        NodeId node = NodeId::none;
        std::size_t parent = nowhere;
        Span span;
        bool inherited = false;
    };

    [[nodiscard]] std::size_t find(NodeId node) const;

    bool depth_first_;
    std::vector<Saved> saved_;
    std::unordered_map<NodeId, std::size_t> positions_;
    std::size_t current_ = nowhere;
    std::uint64_t open_since_;
};

} // namespace cptrace
