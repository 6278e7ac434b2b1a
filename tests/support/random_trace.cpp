#include "random_trace.hpp"

#include "random.hpp"

#include <cmath>

namespace cptrace::test {
namespace {

constexpr std::uint32_t entries = 9;

class Generator : public Random {
public:
    using Random::Random;

    Header header() {
        return {
            text(),    text(), text(),       Level::full, PortSet::all(),
            one_in(2), true,   any<Goal>(3), text(),      {{"seed", text()}, {text() + "x", "7"}},
            text(),    text()};
    }

    Catalog catalog() {
        Catalog catalog;
        for (std::uint32_t i = 0; i < entries; ++i) {
            catalog.files.push_back({text(), text(), one_in(2)});
            catalog.frames.push_back({maybe<FrameId>(i),
                                      {maybe<FileId>(i), any<std::uint32_t>(500), i, 2 * i, 3 * i},
                                      any<FrameKind>(5),
                                      text(),
                                      text()});
            catalog.enumerations.push_back({text(), {text(), text()}});
            const auto type = any<VariableType>(5);
            catalog.variables.push_back(
                {text(),
                 type,
                 {values(type), type == VariableType::set ? values(type) : RangeSet()},
                 one_in(2),
                 maybe<FrameId>(i),
                 maybe<EnumerationId>(i),
                 std::vector<std::string>(below(3), text()),
                 text()});
            catalog.constraints.push_back({text(), text(), text(),
                                           std::vector(below(3), variable()), any<Origin>(3),
                                           maybe<FrameId>(i)});
        }
        catalog_ = catalog;
        return catalog;
    }

    StoredEvent event() {
        StoredEvent event{any<Port>(port_count)};
        if (event.port == Port::reduce || event.port == Port::restore) {
            change(event);
        } else if (node_ports.contains(event.port)) {
            node(event);
        } else {
            other(event);
        }
        return event;
    }

    Sample sample(EventNumber event) {
        return {event, any<Activity>(activity_count), one_in(3) ? ConstraintId::none : constraint(),
                below(5000)};
    }

private:
    template <class T>
    T any(std::uint64_t limit) {
        return static_cast<T>(below(limit));
    }
    template <class Id>
    Id maybe(std::uint32_t limit) {
        return limit == 0 || one_in(3) ? Id::none : any<Id>(limit);
    }
    VariableId variable() { return any<VariableId>(entries); }
    ConstraintId constraint() {
        return one_in(4) ? decision_id(below(one_in(9) ? std::uint64_t{1} << 50U : 50))
                         : any<ConstraintId>(entries);
    }
    VariableType type_of(VariableId id) const { return catalog_.find(id)->type; }
    std::int64_t value(VariableType type) {
        return type != VariableType::real ? integer()
               : one_in(9)                ? encode_real(one_in(2) ? HUGE_VAL : -HUGE_VAL)
                                          : encode_real(static_cast<double>(integer()) / 7);
    }
    RangeSet values(VariableType type) {
        std::vector<Range> ranges(below(5));
        for (Range& range : ranges) {
            range.low = value(type);
            range.high = one_in(2) ? range.low : value(type);
        }
        return RangeSet(ranges);
    }

    void change(StoredEvent& event) {
        event.variable = variable();
        const RangeSet set = values(type_of(event.variable));
        event.values = {set.ranges().begin(), set.ranges().end()};
        event.detail = any<std::uint8_t>(64);
        if (event.port == Port::reduce) {
            event.subject = number(constraint());
            if (one_in(5)) {
                event.extra = Extra{{}, {constraint(), constraint()}};
            }
        }
    }

    void node(StoredEvent& event) {
        event.subject = next_node_ += 1 + (one_in(10) ? below(1000) : 0);
        if (event.port == Port::choice_point) {
            event.value = between(0, 5);
        } else if (event.port == Port::solution) {
            event.detail = any<std::uint8_t>(3);
            event.value = event.detail == 0 ? 0
                                            : value(event.detail == 1 ? VariableType::integer
                                                                      : VariableType::real);
        }
        if (one_in(5)) {
            event.extra = Extra{"label" + text(), {}};
        }
    }

    void other(StoredEvent& event) {
        switch (event.port) {
        case Port::new_variable:
            event.variable = variable();
            return;
        case Port::back_to:
        case Port::restart:
            event.subject = below(next_node_ + 1);
            return;
        case Port::nogood:
            event.extra = Extra{text(), std::vector(below(3), constraint())};
            return;
        case Port::annotation:
            event.extra = Extra{text(), {}};
            event.value = integer();
            [[fallthrough]];
        case Port::level:
            event.detail = any<std::uint8_t>(3);
            return;
        default:
            event.subject = number(constraint());
        }
        if (event.port == Port::new_constraint && is_decision(ConstraintId{event.subject})) {
            event.variable = variable();
            event.detail = static_cast<std::uint8_t>(below(8) | below(4) << 4U);
            event.value = value(type_of(event.variable));
        } else if ((event.port == Port::awake || event.port == Port::schedule) && one_in(2)) {
            event.variable = variable();
            event.detail = static_cast<std::uint8_t>(1U << below(5));
        }
    }

    Catalog catalog_;
    std::uint64_t next_node_ = 0;
};

} // namespace

void fill_randomly(StoredTrace& trace, std::uint64_t seed, std::size_t events) {
    Generator generator(seed);
    trace.header = generator.header();
    trace.catalog = generator.catalog();
    std::uint32_t worker = 0;
    for (std::size_t i = 0; i < events; ++i) {
        if (generator.one_in(30)) {
            trace.samples.push_back(generator.sample(i));
        }
        worker = generator.one_in(200) ? static_cast<std::uint32_t>(generator.below(3)) : worker;
        trace.events.push_back(generator.event());
        trace.events.back().worker = worker;
    }
    StoredTrace counted;
    trace.replay(counted);
    Summary& summary = trace.summary.emplace(counted.summary.value());
    summary.status = Status::optimal;
    summary.stopped_by = generator.text();
    summary.answer = generator.text();
    summary.notes = {generator.text(), generator.text()};
    summary.statistics = {{"nodes", "12"}, {generator.text() + "x", generator.text()}};
}

} // namespace cptrace::test
