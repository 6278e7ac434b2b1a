// The events around a moment.
#include <cptrace/analyzers/path/path_decision.hpp>
#include <cptrace/viewers/server/routes.hpp>
#include <cptrace/viewers/terminal/event_view.hpp>

#include <deque>

namespace cptrace::server {
namespace {

/// Keeps the events nearest to one, on both sides.
class StepLister final : public Analyzer {
public:
    static constexpr std::size_t each_side = 100;

    StepLister(const Catalog& catalog, EventNumber centre, PortSet ports)
        : catalog_(catalog), centre_(centre), ports_(ports) {}

    [[nodiscard]] PortSet needs() const override { return {}; }
    [[nodiscard]] bool satisfied() const override { return after_ == each_side; }

    void consume(const EventBatch& batch) override {
        EventNumber now = batch.first_event;
        for (const Event& event : batch.events) {
            if (event.port == Port::new_constraint && is_decision(event.constraint())) {
                decided_ = {event.constraint(), event.decision()};
            }
            if ((ports_.contains(event.port) || now == centre_) && !satisfied()) {
                add(batch, event, now);
            }
            ++now;
        }
    }

    std::deque<Json> steps;

private:
    void add(const EventBatch& batch, const Event& event, EventNumber now) {
        const bool constrains = constraint_ports.contains(event.port);
        const bool decides = constrains && event.constraint() == decided_.id;
        Json step = constrains ? json::constraint_of(catalog_, event.constraint()) : Json::object();
        step.update({{"event", now},
                     {"port", name(event.port)},
                     {"text", terminal::event_text(
                                  catalog_, {now, 0, event, batch.values(event), batch.extra(event),
                                             decides ? &decided_.decision : nullptr})}});
        steps.push_back(std::move(step));
        after_ += now > centre_ ? 1 : 0;
        if (now < centre_ && steps.size() > each_side) {
            steps.pop_front();
        }
    }

    const Catalog& catalog_;
    EventNumber centre_;
    PortSet ports_;
    PathDecision decided_;
    std::size_t after_ = 0;
};

/// The last events that lead up to a node, from the node before it.
std::deque<Json> replayed_steps(const Request& request, EventNumber event, PortSet ports) {
    const auto [lock, detail] = request.trace.detail({.event = event}, request.watcher());
    StepLister lister(request.trace.catalog(), detail.path().moment.event, ports);
    detail.reader().replay(detail.path(), lister);
    const auto earlier =
        std::find_if(lister.steps.rbegin() + 1, lister.steps.rend(),
                     [](const Json& step) { return step["port"] == name(Port::choice_point); });
    lister.steps.erase(lister.steps.begin(), earlier.base());
    return std::move(lister.steps);
}

} // namespace

Json steps(const Request& request) {
    constexpr EventNumber reach = 2000;
    constexpr PortSet routine{Port::awake,         Port::suspend, Port::entail,
                              Port::schedule,      Port::back_to, Port::new_variable,
                              Port::new_constraint};
    const PortSet ports = request.query.flag("all") ? PortSet::all() : PortSet::all() - routine;
    const EventNumber centre = request.query.count("event").value_or(0);
    if (request.query.flag("replayed")) {
        return {{"event", centre}, {"steps", replayed_steps(request, centre, ports)}};
    }
    const auto paths = request.trace.paths(request.watcher());
    Path path{{.event = centre}};
    const EventNumber first = request.query.count("from").value_or(0);
    const EventNumber end = std::min(request.query.count("to").value_or(centre) + 1,
                                     request.trace.info().summary.events());
    path.events = {
        {std::max(first, centre - std::min(centre, reach)), std::min(end, centre + reach)}};
    StepLister lister(request.trace.catalog(), centre, ports);
    paths.reader.replay(path, lister);
    return {{"event", centre}, {"steps", lister.steps}};
}

} // namespace cptrace::server
