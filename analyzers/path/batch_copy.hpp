// Events that outlast the batch that they came in.
#pragma once

#include <cptrace/schema/event.hpp>

#include <map>
#include <optional>

namespace cptrace {

class BatchCopy {
public:
    BatchCopy() = default;
    /// Of the batch's ranges, it takes only the stretch that its events name.
    explicit BatchCopy(const EventBatch& batch);

    /// It has no declarations.
    [[nodiscard]] EventBatch batch() const {
        return {first_event_, worker_, events_, ranges_, extras_, samples_};
    }
    /// Events and ranges together.
    [[nodiscard]] std::size_t entries() const { return events_.size() + ranges_.size(); }
    [[nodiscard]] EventNumber end() const { return first_event_ + events_.size(); }

private:
    EventNumber first_event_ = 0;
    std::uint32_t worker_ = 0;
    std::vector<Event> events_;
    std::vector<Range> ranges_;
    std::vector<Extra> extras_;
    std::vector<Sample> samples_;
};

/// By first event.
using BatchCopies = std::map<EventNumber, BatchCopy>;

/// The last copy that starts by this event, if it has the event.
[[nodiscard]] std::optional<EventBatch> batch_with(const BatchCopies& copies, EventNumber event);

} // namespace cptrace
