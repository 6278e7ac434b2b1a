#include "stored_trace.hpp"

#include <cptrace/schema/tally.hpp>
#include <cptrace/tracer/carriers.hpp>

#include <algorithm>
#include <utility>

namespace cptrace::test {

StoredTrace::StoredTrace(Source& source) : header(source.header()) {
    for (EventBatch batch; source.next(batch);) {
        write(batch);
    }
    summary = source.summary();
}

void StoredTrace::write(const EventBatch& batch) {
    if (batch.declarations != nullptr) {
        catalog.append(*batch.declarations);
    }
    for (const Event& event : batch.events) {
        const Ranges values = batch.values(event);
        const Extra* extra = batch.extra(event);
        events.push_back({event.port,
                          event.subject,
                          event.variable,
                          event.detail,
                          event.value,
                          {values.begin(), values.end()},
                          extra != nullptr ? std::optional(*extra) : std::nullopt,
                          batch.worker});
    }
    samples.insert(samples.end(), batch.samples.begin(), batch.samples.end());
}

void StoredTrace::replay(Sink& sink, std::size_t batch_size) const {
    sink.begin(header);
    sink.write({.declarations = &catalog});
    Tally tally;
    auto sample = samples.begin();
    for (std::size_t first = 0, last = 0; first < events.size(); first = last) {
        while (last < std::min(first + batch_size, events.size()) &&
               events[last].worker == events[first].worker) {
            ++last;
        }
        BatchOf part({&events[first], last - first}, first);
        const auto later = std::find_if(sample, samples.end(), [&](const Sample& each) {
            return each.event >= last && last < events.size();
        });
        part.batch.samples = {std::exchange(sample, later), later};
        tally.add(part.batch);
        sink.write(part.batch);
    }
    sink.end(summary.value_or(tally.summary(header.ports)));
}

void StoredTrace::save(const std::string& path) const {
    replay(*create_trace(path));
}

std::string difference(const StoredTrace& a, const StoredTrace& b) {
    const auto [in_a, in_b] =
        std::mismatch(a.events.begin(), a.events.end(), b.events.begin(), b.events.end());
    if (in_a != a.events.end() || in_b != b.events.end()) {
        return "event " + std::to_string(in_a - a.events.begin());
    }
    return a.header != b.header     ? "header"
           : a.catalog != b.catalog ? "catalog"
           : a.samples != b.samples ? "samples"
           : a.summary != b.summary ? "summary"
                                    : "";
}

Digest digest(Source& source) {
    StoredTrace part;
    std::uint64_t hash = 0;
    const auto mix = [&](std::initializer_list<std::uint64_t> numbers) {
        for (const std::uint64_t number : numbers) {
            hash = std::rotl(hash ^ number, 23) * 0x9E3779B97F4A7C15U + 1;
        }
    };
    for (EventBatch batch; source.next(batch); part.events.clear()) {
        part.write(batch);
        for (const StoredEvent& event : part.events) {
            mix({number(event.port), event.subject, number(event.variable), event.detail,
                 static_cast<std::uint64_t>(event.value), event.worker,
                 event.extra ? std::hash<std::string>()(event.extra->text) : 0});
            for (const Range& range : event.values) {
                mix({static_cast<std::uint64_t>(range.low),
                     static_cast<std::uint64_t>(range.high)});
            }
            const Extra extra = event.extra.value_or(Extra());
            for (const ConstraintId id : extra.constraints) {
                mix({number(id)});
            }
        }
    }
    return {source.header(), part.catalog, part.samples, source.summary(), hash};
}

BatchOf::BatchOf(std::span<const StoredEvent> stored, EventNumber first_event) {
    for (const StoredEvent& event : stored) {
        if (event.extra) {
            extras_.push_back(*event.extra);
        }
        events_.push_back(
            {event.port, event.detail, static_cast<std::uint16_t>(event.extra ? extras_.size() : 0),
             event.variable, event.subject, event.value, static_cast<std::uint32_t>(ranges_.size()),
             static_cast<std::uint32_t>(event.values.size())});
        ranges_.insert(ranges_.end(), event.values.begin(), event.values.end());
    }
    batch = {first_event, stored.empty() ? 0 : stored[0].worker, events_, ranges_, extras_};
}

} // namespace cptrace::test
