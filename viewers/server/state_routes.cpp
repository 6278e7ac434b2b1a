// The domains at a moment, the events around it, and the reasons.
#include <cptrace/analyzers/picture/picture.hpp>
#include <cptrace/schema/naming.hpp>
#include <cptrace/viewers/json/path_parts.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/server/routes.hpp>
#include <cptrace/viewers/terminal/event_view.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <deque>

namespace cptrace::server {
namespace {

constexpr std::size_t most_variables = 1500;
constexpr std::size_t most_in_array = 400;
constexpr std::size_t most_arrays = 200;
constexpr std::size_t most_ranges = 64;
constexpr std::size_t most_pictures = 200;
constexpr std::size_t most_drawn = 300;
constexpr std::size_t most_decisions = 200;

/// With what the page needs to draw it. A domain with very many holes loses the last of them.
Json drawn_variable(const Catalog& catalog, const VariableAt& variable) {
    constexpr std::uint64_t most_named_values = 64;
    const VariableDeclaration& declared = *catalog.find(variable.id);
    Json result = json::variable_of(catalog, variable);
    result.erase("aliases");
    result["declared"] = json::values_of(catalog, variable.id, declared.domain.values.ranges());
    result["text"] = terminal::domain_text(catalog, variable.id, variable.domain);
    for (const char* const key : {"domain", "before", "declared"}) {
        if (const auto list = result.find(key);
            list != result.end() && list->size() > most_ranges) {
            (*list)[most_ranges - 1][1] = list->back()[1];
            list->erase(list->begin() + most_ranges, list->end());
        }
    }
    if (const Enumeration* names = catalog.find(declared.enumeration);
        names != nullptr && names->members.size() <= most_named_values) {
        result["names"] = names->members;
    }
    return result;
}

/// An element stands in each array that has it. The variables in no array come under "".
Json arrays_of(const Request& request, const State& state) {
    const Catalog& catalog = request.trace.catalog();
    const std::string filter = request.query.text("filter");
    const bool introduced = request.query.flag("introduced");
    const bool changed = request.query.flag("changed");
    std::vector<std::string_view> order;
    std::map<std::string_view, std::vector<std::pair<std::string, const VariableAt*>>> members;
    const auto add = [&](const std::string& name, std::string_view array, const VariableAt& at) {
        if (name.find(filter) != std::string::npos) {
            if (!members.contains(array)) {
                order.push_back(array);
            }
            members[array].emplace_back(name, &at);
        }
    };
    const auto array_in = [](std::string_view name) {
        return name.ends_with(']') ? name.substr(0, name.find('[')) : std::string_view();
    };
    for (const VariableAt& variable : state.variables) {
        const VariableDeclaration& declared = *catalog.find(variable.id);
        if ((changed && !variable.before) || (declared.introduced && !introduced)) {
            continue;
        }
        add(catalog.name(variable.id),
            declared.introduced ? "(introduced)" : array_in(declared.name), variable);
        for (const std::string& alias : declared.aliases) {
            add(alias, array_in(alias), variable);
        }
    }
    Json arrays = Json::array();
    order.resize(std::min(order.size(), most_arrays));
    const std::size_t share = order.size() == 1 ? most_variables : most_in_array;
    std::size_t left = most_variables;
    for (const std::string_view array : order) {
        const auto& all = members[array];
        const std::size_t count = std::min({all.size(), share, left});
        left -= count;
        Json variables = Json::array();
        for (const auto& [name, variable] : std::span(all).first(count)) {
            variables.push_back(drawn_variable(catalog, *variable));
            variables.back()["name"] = name;
        }
        arrays.push_back({{"name", array}, {"count", all.size()}, {"variables", variables}});
    }
    return arrays;
}

/// The newest of the derived constraints that the filter lets through.
void add_store(Json& result, const Request& request, const State& state) {
    constexpr std::size_t most_held = 400;
    const Catalog& catalog = request.trace.catalog();
    const std::string filter = request.query.text("filter");
    std::vector<ConstraintAt> held = held_constraints(state, request.query.flag("changed"));
    std::erase_if(held, [&](const ConstraintAt& each) {
        return !filter.empty() &&
               current_text(catalog, state, each.id).find(filter) == std::string::npos;
    });
    result["store_count"] = held.size();
    Json& list = result["store"] = Json::array();
    for (const ConstraintAt& each : std::span(held).last(std::min(held.size(), most_held))) {
        list.push_back(json::constraint_of(catalog, each.id));
        list.back()["text"] = current_text(catalog, state, each.id);
        list.back()["fresh"] = each.is_new() && state.parent != NodeId::none;
    }
}

const VariableAt* variable_at(const State& state, VariableId id) {
    const auto found = std::partition_point(state.variables.begin(), state.variables.end(),
                                            [id](const VariableAt& each) { return each.id < id; });
    return found != state.variables.end() && found->id == id ? &*found : nullptr;
}

Json drawn_picture(const Catalog& catalog, const State& state, const Picture& picture) {
    Json result{{"shape", picture_shape_names.at(number(picture.shape))}};
    for (const auto& [part, terms] : picture.parts) {
        Json& list = result["parts"][std::string(part)] = Json::array();
        for (const Term& term : std::span(terms).first(std::min(terms.size(), most_drawn))) {
            const VariableAt* variable = variable_at(state, term.variable);
            const Json only = Json::array({Json::array({term.value, term.value})});
            list.push_back(variable != nullptr ? drawn_variable(catalog, *variable)
                                               : Json{{"name", std::to_string(term.value)},
                                                      {"text", std::to_string(term.value)},
                                                      {"domain", only},
                                                      {"declared", only}});
        }
        result["left_out"] = std::max(result.value("left_out", 0UL), terms.size() - list.size());
    }
    return result;
}

/// Unless `picture` names one: the constraint that failed, one on `line`, or one that changed.
void add_pictures(Json& result, const Request& request, const State& state) {
    const Catalog& catalog = request.trace.catalog();
    const std::string asked = request.query.text("picture");
    const std::uint64_t line = request.query.count("line").value_or(0);
    std::vector<std::pair<unsigned, ConstraintId>> ranked;
    for (const ConstraintAt& each : state.constraints) {
        const ConstraintDeclaration& constraint = *catalog.find(each.id);
        if (!has_picture(constraint.kind)) {
            continue;
        }
        const auto span = catalog.user_span(constraint.path);
        const bool changed =
            std::any_of(constraint.scope.begin(), constraint.scope.end(), [&](VariableId id) {
                const VariableAt* variable = variable_at(state, id);
                return variable != nullptr && variable->before;
            });
        const std::array claims{label(each.id) == asked, each.id == state.rejected.id,
                                span && span->line == line, changed};
        ranked.emplace_back(std::find(claims.begin(), claims.end(), true) - claims.begin(),
                            each.id);
    }
    std::sort(ranked.begin(), ranked.end());
    ranked.resize(std::min(ranked.size(), most_pictures));
    result["picture"] = nullptr;
    std::map<ConstraintId, Json> choices;
    for (const auto& [rank, id] : ranked) {
        if (const auto picture = picture_of(catalog, id, request.trace.arguments())) {
            choices[id] = json::constraint_of(catalog, id);
            choices[id]["indices"] = catalog.loop_indices(catalog.find(id)->path);
            if (result["picture"].is_null()) {
                result["picture"] = drawn_picture(catalog, state, *picture);
                result["picture"].update(choices[id]);
            }
        }
    }
    result["pictures"] = Json::array();
    for (const auto& [id, choice] : choices) {
        result["pictures"].push_back(choice);
    }
}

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

Json state(const Request& request) {
    const auto [lock, detail] = request.trace.detail(request.moment(), request.watcher());
    State found = detail.marked(read_state(detail.reader(), detail.path()));
    const std::size_t hidden = std::max(found.decisions.size(), most_decisions) - most_decisions;
    found.decisions.erase(found.decisions.begin(), found.decisions.begin() + hidden);
    Json result = json::state_head_of(found, request.trace.catalog());
    result["arrays"] = arrays_of(request, found);
    add_store(result, request, found);
    add_pictures(result, request, found);
    return result;
}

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

Json why(const Request& request) {
    const Catalog& catalog = request.trace.catalog();
    Question question{.constraint = request.query.text("constraint")};
    if (const std::string name = request.query.text("variable"); !name.empty()) {
        const std::vector<VariableId> named = variables_named(catalog, name);
        const std::uint64_t id = request.query.count("id").value_or(UINT64_MAX);
        if (named.empty() && id >= catalog.variables.size()) {
            throw Error("The trace has no variable " + name);
        }
        question.variable = id < catalog.variables.size() ? static_cast<VariableId>(id) : named[0];
    }
    if (const std::string value = request.query.text("value");
        !value.empty() && question.variable != VariableId::none) {
        question.value = value_named(catalog, question.variable, value);
        if (!question.value) {
            throw Error(value + " is no value for " + catalog.name(question.variable));
        }
    }
    const auto [lock, detail] = request.trace.detail(request.moment(), request.watcher());
    const Why found =
        detail.marked(explain(detail.reader(), detail.path(), question, request.trace.arguments()));
    return json::why_of(found, catalog);
}

} // namespace cptrace::server
