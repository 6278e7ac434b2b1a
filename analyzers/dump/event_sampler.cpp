#include <cptrace/analyzers/dump/event_sampler.hpp>

#include <cptrace/schema/state.hpp>

#include <random>

namespace cptrace {
namespace {

constexpr std::uint64_t longest_sampled_throughout = 20'000'000;
constexpr std::uint64_t stretches = 16;
constexpr std::uint64_t stretch_events = 100'000;

class StretchSampler final : public Analyzer {
public:
    StretchSampler(const Source& source, Span span, std::uint64_t count,
                   std::vector<SampledEvent>& taken, const std::function<bool()>& give_up)
        : state_(source.catalog(), source.header().depth_first),
          walker_(source.header().depth_first), span_(span),
          count_(std::min(count, span.end - span.first)), taken_(taken), give_up_(give_up),
          tracks_(source.header().ports.contains(Port::reduce)) {
        choose_next();
    }

    [[nodiscard]] PortSet needs() const override { return {}; }
    [[nodiscard]] bool satisfied() const override { return give_up_(); }

    void consume(const EventBatch& batch) override {
        EventNumber now = batch.first_event;
        for (const Event& event : batch.events) {
            state_.apply(batch, event);
            const std::uint64_t depth = walker_.step(event, now).depth;
            if (now++ == next_) {
                take(event, depth);
                choose_next();
            }
        }
    }

private:
    /// One event from each of `count_` equal parts. Even steps would beat with the solver's loop.
    void choose_next() {
        const auto start = [this](std::uint64_t part) {
            return span_.first + (span_.end - span_.first) * part / count_;
        };
        next_ = part_ < count_ ? start(part_) + random_() % (start(part_ + 1) - start(part_))
                               : UINT64_MAX;
        ++part_;
    }

    void take(const Event& event, std::uint64_t depth) {
        SampledEvent& sampled = taken_.emplace_back(SampledEvent{next_, event.port, depth});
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
    Span span_;
    std::uint64_t count_;
    std::vector<SampledEvent>& taken_;
    const std::function<bool()>& give_up_;
    bool tracks_;
    std::minstd_rand random_;
    std::uint64_t part_ = 0;
    EventNumber next_ = 0;
};

} // namespace

std::vector<SampledEvent> sample_events(PathReader& reader, Span span, std::size_t most,
                                        const std::function<bool()>& give_up) {
    const bool depth_first = reader.source().header().depth_first;
    const std::uint64_t size = span.end - span.first;
    const std::uint64_t parts = depth_first && size > longest_sampled_throughout ? stretches : 1;
    std::vector<SampledEvent> taken;
    for (std::uint64_t part = 0; part < parts && size > 0 && !give_up(); ++part) {
        const EventNumber first = span.first + size / parts * part;
        const Span own{first, first + (parts > 1 ? stretch_events
                                                 : std::min(size, longest_sampled_throughout))};
        Path path = depth_first && first > 0 ? reader.find({.event = first - 1}) : Path{};
        path.events.push_back({depth_first ? first : 0, own.end});
        StretchSampler sampler(reader.source(), own, most / parts, taken, give_up);
        reader.replay(path, sampler);
    }
    return taken;
}

} // namespace cptrace
