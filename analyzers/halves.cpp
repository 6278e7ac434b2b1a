#include <cptrace/analyzers/halves.hpp>

#include <algorithm>
#include <future>

namespace cptrace {
namespace {

/// The number of the batch's first node, if it has one and starts at `from` or later.
std::optional<EventNumber> first_node(const EventBatch& batch, EventNumber from) {
    const auto node = batch.first_event < from
                          ? batch.events.end()
                          : std::ranges::find_if(batch.events, [](const Event& event) {
                                return node_ports.contains(event.port);
                            });
    return node == batch.events.end()
               ? std::nullopt
               : std::optional(batch.first_event + (node - batch.events.begin()));
}

/// The samples all go with the start, so that each is counted once.
EventBatch start_of(EventBatch batch, EventNumber cut) {
    batch.events = batch.events.first(cut - batch.first_event);
    return batch;
}

EventBatch rest_of(EventBatch batch, EventNumber cut) {
    batch = part_of(batch, cut, UINT64_MAX);
    batch.samples = {};
    return batch;
}

} // namespace

bool is_worth_halving(Source& source) {
    const TraceIndex* const index =
        std::thread::hardware_concurrency() > 1 ? source.index() : nullptr;
    return index != nullptr && index->entries.size() > 3;
}

bool analyze_halves(Source& first_source, Analyzer& first, Source& second_source,
                    Analyzer& second) {
    const TraceIndex& index = *first_source.index();
    const IndexEntry middle = *index.entry_for(index.summary.events() / 2);
    require_ports(first_source, first.needs());
    auto later = std::async(std::launch::async, [&] {
        if (second_source.index() == nullptr) {
            return false;
        }
        (void)second_source.seek(middle);
        bool begun = false;
        for (EventBatch batch; second_source.next(batch);) {
            if (begun) {
                second.consume(batch);
            } else if (const auto node = first_node(batch, 0)) {
                second.consume(rest_of(batch, *node));
                begun = true;
            }
        }
        return second_source.damage().empty();
    });
    for (EventBatch batch; first_source.next(batch);) {
        const auto node = first_node(batch, middle.first_event);
        first.consume(node ? start_of(batch, *node) : batch);
        if (node) {
            break;
        }
    }
    return later.get() && first_source.damage().empty();
}

} // namespace cptrace
