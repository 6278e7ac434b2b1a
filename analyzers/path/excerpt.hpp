// Copies of the batches that a path runs through, so that they are decoded only once.
#pragma once

#include <cptrace/analyzers/path/batch_copy.hpp>
#include <cptrace/analyzers/path/path_spans.hpp>

namespace cptrace {

/// It holds a bounded number of events, and takes no more when it is full.
class Excerpt {
public:
    void keep(const EventBatch& batch);
    /// Whether it has grown enough since the last `retain` for another to pay.
    [[nodiscard]] bool wants_thinning() const { return copies_.size() > 2 * retained_ + 16; }
    /// Drops the batches that have no event in these spans, which ascend.
    void retain(std::span<const Span> spans);
    void merge(Excerpt other);
    /// The batch that has this event, if it was kept.
    [[nodiscard]] std::optional<EventBatch> find(EventNumber event) const {
        return batch_with(copies_, event);
    }

private:
    BatchCopies copies_;
    std::size_t retained_ = 0;
    std::size_t entries_ = 0;
};

} // namespace cptrace
