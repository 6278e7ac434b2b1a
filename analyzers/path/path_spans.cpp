#include <cptrace/analyzers/path/path_spans.hpp>

#include <algorithm>

namespace cptrace {

void PathSpans::inherit(NodeId node) {
    saved_.push_back({.node = node, .inherited = true});
}

void PathSpans::save(NodeId node, std::uint64_t end) {
    if (!depth_first_) {
        positions_.emplace(node, saved_.size());
    }
    saved_.push_back({node, current_, {open_since_, end}});
    current_ = saved_.size() - 1;
    open_since_ = end;
}

std::size_t PathSpans::find(NodeId node) const {
    if (!depth_first_) {
        const auto found = positions_.find(node);
        return found == positions_.end() ? nowhere : found->second;
    }
    std::size_t position = saved_.size();
    while (position-- > 0 && saved_[position].node != node) {
    }
    return position;
}

std::optional<std::uint64_t> PathSpans::saved_end(NodeId node) const {
    const std::size_t position = find(node);
    return position == nowhere ? std::nullopt : std::optional(saved_[position].span.end);
}

void PathSpans::back_to(NodeId node, std::uint64_t start) {
    if (const std::size_t position = find(node); position != nowhere) {
        if (depth_first_) {
            saved_.resize(position + 1);
        }
        current_ = position;
        open_since_ = start;
    }
}

std::vector<Span> PathSpans::spans_after(std::uint64_t start, std::uint64_t end) const {
    std::vector<Span> result{{open_since_, end}};
    for (std::size_t at = current_;
         at != nowhere && !saved_[at].inherited && saved_[at].span.end > start;
         at = saved_[at].parent) {
        if (saved_[at].span.end == result.back().first) {
            result.back().first = saved_[at].span.first;
        } else {
            result.push_back(saved_[at].span);
        }
    }
    std::erase_if(result, [](const Span& span) { return span.first == span.end; });
    std::reverse(result.begin(), result.end());
    return result;
}

NodeId PathSpans::inherited_node() const {
    std::size_t at = current_;
    while (at != nowhere && !saved_[at].inherited) {
        at = saved_[at].parent;
    }
    return at == nowhere ? NodeId::none : saved_[at].node;
}

} // namespace cptrace
