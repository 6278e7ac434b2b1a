// The top of a depth-first search tree with its events, which most paths run through.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/analyzers/path/batch_copy.hpp>
#include <cptrace/analyzers/path/path_spans.hpp>

#include <memory>
#include <mutex>

namespace cptrace {

struct TrunkOptions {
    /// A choice point is kept once the search has been below it for this many events. That is a
    /// chunk's worth, so that the rest of any path lies in two chunks at most.
    EventNumber thickness = 1U << 19U;
    /// Events and ranges together. Past that, it takes no more.
    std::size_t most_entries = 1U << 21U;
};

/// It reads a trace from its start. Other threads may ask meanwhile.
class Trunk final : public Analyzer {
public:
    explicit Trunk(const TrunkOptions& options = {}) : options_(options) {}

    [[nodiscard]] PortSet needs() const override { return {Port::choice_point}; }
    void consume(const EventBatch& batch) override;

    /// The path up to a node's own event. Empty if the node is not kept.
    [[nodiscard]] std::vector<Span> path_to(NodeId node) const;
    /// The stretch that has this event, if it is kept. It lasts as long as the trunk.
    [[nodiscard]] std::optional<EventBatch> find(EventNumber event) const;

private:
    static constexpr std::size_t nowhere = SIZE_MAX;

    /// A stretch of the current path, which ends with a choice point or with a batch.
    struct Open {
        Span span;
        NodeId node = NodeId::none;
        /// Until it is kept. It is made at the end of the batch, by when most stretches are gone.
        std::unique_ptr<BatchCopy> copy;
        std::size_t kept_at = nowhere;
    };

    struct Kept {
        Span span;
        std::size_t parent = nowhere;
    };

    bool go_back(NodeId node);
    void keep_thick(EventNumber now);

    TrunkOptions options_;
    /// The first `kept_open_` of them are kept.
    std::vector<Open> path_;
    std::size_t kept_open_ = 0;
    std::size_t entries_ = 0;

    mutable std::mutex mutex_;
    std::vector<Kept> kept_;
    std::unordered_map<NodeId, std::size_t> nodes_;
    BatchCopies events_;
};

} // namespace cptrace
