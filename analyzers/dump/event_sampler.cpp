#include <cptrace/analyzers/dump/event_sampler.hpp>

#include <cptrace/schema/state.hpp>

#include <random>

namespace cptrace {
namespace {

constexpr std::uint64_t longest_sampled_throughout = 20'000'000;
constexpr std::uint64_t stretches = 16;
constexpr std::uint64_t stretch_events = 100'000;

/// One event from each of `most` equal parts of the spans. Even steps would beat with the solver's
/// loop.
std::vector<EventNumber> choose_events(std::span<const Span> spans, std::uint64_t most) {
    std::uint64_t size = 0;
    for (const Span& span : spans) {
        size += span.end - span.first;
    }
    const std::uint64_t count = std::min(most, size);
    std::minstd_rand random; // NOLINT(cert-msc32-c,cert-msc51-cpp): a sample must be repeatable
    std::vector<EventNumber> chosen;
    std::uint64_t passed = 0;
    for (std::uint64_t part = 0; part < count; ++part) {
        const std::uint64_t start = size * part / count;
        const std::uint64_t place = start + random() % (size * (part + 1) / count - start);
        for (; place - passed >= spans[0].end - spans[0].first; spans = spans.subspan(1)) {
            passed += spans[0].end - spans[0].first;
        }
        chosen.push_back(spans[0].first + place - passed);
    }
    return chosen;
}

class StretchSampler final : public Analyzer {
public:
    StretchSampler(const Source& source, std::span<const EventNumber> wanted,
                   std::vector<SampledEvent>& taken, const std::function<bool()>& give_up)
        : state_(source.catalog(), source.header().depth_first),
          walker_(source.header().depth_first), wanted_(wanted), taken_(taken), give_up_(give_up),
          tracks_(source.header().ports.contains(Port::reduce)) {}

    [[nodiscard]] PortSet needs() const override { return {}; }
    [[nodiscard]] bool satisfied() const override { return give_up_(); }

    void consume(const EventBatch& batch) override {
        EventNumber now = batch.first_event;
        for (const Event& event : batch.events) {
            state_.apply(batch, event);
            const std::uint64_t depth = walker_.step(event, now).depth;
            if (!wanted_.empty() && now == wanted_[0]) {
                take(event, depth);
                wanted_ = wanted_.subspan(1);
            }
            ++now;
        }
    }

private:
    void take(const Event& event, std::uint64_t depth) {
        SampledEvent& sampled = taken_.emplace_back(SampledEvent{wanted_[0], event.port, depth});
        if (constraint_ports.contains(event.port)) {
            sampled.constraint = event.constraint();
        }
        sampled.variable = event.variable;
        if (tracks_ && state_.declared(event.variable)) {
            const RangeSet& values = state_.domain(event.variable).values;
            sampled.minimum = values.empty() ? 0 : values.min();
            sampled.size = values.size();
        }
    }

    ObservedState state_;
    TreeWalker walker_;
    std::span<const EventNumber> wanted_;
    std::vector<SampledEvent>& taken_;
    const std::function<bool()>& give_up_;
    bool tracks_;
};

} // namespace

std::vector<SampledEvent> sample_events(PathReader& reader, Span span, std::size_t most,
                                        const std::function<bool()>& give_up) {
    return sample_events(reader, std::array{span}, most, give_up);
}

std::vector<SampledEvent> sample_events(PathReader& reader, std::span<const Span> spans,
                                        std::size_t most, const std::function<bool()>& give_up) {
    const bool depth_first = reader.source().header().depth_first;
    const std::uint64_t size = spans.empty() ? 0 : spans.back().end - spans.front().first;
    const std::uint64_t parts = depth_first && size > longest_sampled_throughout ? stretches : 1;
    std::vector<SampledEvent> taken;
    for (std::uint64_t part = 0; part < parts && size > 0 && !give_up(); ++part) {
        const EventNumber first = spans.front().first + size / parts * part;
        const EventNumber end =
            first + (parts > 1 ? stretch_events : std::min(size, longest_sampled_throughout));
        std::vector<Span> own;
        for (const Span& span : spans) {
            if (span.first < end && first < span.end) {
                own.push_back({std::max(span.first, first), std::min(span.end, end)});
            }
        }
        // Finding a path also completes the catalog, without which no domain is known.
        const bool enters = depth_first && first > 0;
        Path path = reader.find({.event = enters ? first - 1 : 0});
        path.events.resize(enters ? path.events.size() : 0);
        path.events.push_back({depth_first ? first : 0, end});
        const std::vector<EventNumber> wanted = choose_events(own, most / parts);
        StretchSampler sampler(reader.source(), wanted, taken, give_up);
        reader.replay(path, sampler);
    }
    return taken;
}

} // namespace cptrace
