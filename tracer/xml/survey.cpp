#include <cptrace/tracer/xml/survey.hpp>

#include <cptrace/tracer/xml/attributes.hpp>
#include <cptrace/tracer/xml/words.hpp>

#include <fmt/format.h>

namespace cptrace::xml {
namespace {

template <class Id>
Id declared(const std::unordered_map<std::string, Id>& ids, const std::string& identifier,
            const char* what) {
    const auto found = ids.find(identifier);
    if (found == ids.end()) {
        throw BadElement(identifier.empty()
                             ? fmt::format("it names no {}", what)
                             : fmt::format("the {} '{}' is not declared", what, identifier));
    }
    return found->second;
}

void read_header(const Element& element, Header& header) {
    constexpr std::size_t longest = 80;
    const std::string solver = on_one_line(element.child("solver").text);
    header.solver =
        solver.substr(0, solver.size() > longest ? solver.find_first_of(", ") : longest);
    header.model = on_one_line(element.child("source").text);
    for (const Element& child : element.children) {
        if (const std::string text = on_one_line(child.text);
            !text.empty() && child.name != "source") {
            header.options.push_back({child.name, text});
        }
    }
}

} // namespace

VariableId Identifiers::declare_variable(const Element& element) {
    return variables_[element["vident"]] = VariableId{variable_count_++};
}

ConstraintId Identifiers::declare_constraint(const Element& element) {
    return constraints_[element["cident"]] = ConstraintId{constraint_count_++};
}

VariableId Identifiers::variable(const std::string& identifier) const {
    return declared(variables_, identifier, "variable");
}

ConstraintId Identifiers::constraint(const std::string& identifier) const {
    return declared(constraints_, identifier, "constraint");
}

std::vector<VariableId> Identifiers::variables_in(std::string_view text) const {
    std::vector<VariableId> found;
    for (const std::string& word : words_in(text, " \t\r\n()[]{},;=<>+*")) {
        if (const auto entry = variables_.find(word); entry != variables_.end()) {
            found.push_back(entry->second);
        }
    }
    return found;
}

void Identifiers::fill(Event& event, const Element& element) {
    const std::string& own =
        element["vident"].empty() ? element.child("update")["vident"] : element["vident"];
    const bool changes = event.port == Port::reduce || event.port == Port::restore;
    if (changes || ((event.port == Port::awake || event.port == Port::schedule) && !own.empty())) {
        event.variable = variable(own);
        event.detail = solver_events_in(element.child("update"));
    }
    if (event.port == Port::reduce && element["cident"].empty()) {
        event.subject = number(active_);
    } else if (constraint_ports.contains(event.port) &&
               (event.port != Port::schedule || !element["cident"].empty())) {
        event.subject = number(constraint(element["cident"]));
        active_ =
            event.port == Port::post || event.port == Port::awake ? event.constraint() : active_;
    }
}

std::optional<Port> port_of(const Element& element) {
    const std::optional<Port> port =
        element.name == "solved" ? Port::entail : port_named(element.name);
    if (element.name.ends_with("-stage") && element.name != "new-stage") {
        return Port::annotation;
    }
    return port && own_ports.contains(*port) ? port : std::nullopt;
}

Survey survey(std::istream& stream, const std::string& name) {
    Survey result;
    PortSet& ports = result.header.ports = {Port::choice_point, Port::solution, Port::failure};
    Identifiers ids;
    RangeSet nodes;
    ElementReader reader(stream, name);
    while (const std::optional<Element> element = reader.next()) {
        try {
            const std::optional<Port> port = port_of(*element);
            if (!port) {
                element->name == "header" ? read_header(*element, result.header) : void();
                continue;
            }
            ports.insert(*port);
            Event event{*port};
            if (port == Port::new_variable) {
                ids.declare_variable(*element);
            } else if (port == Port::new_constraint) {
                result.touched.resize(number(ids.declare_constraint(*element)) + 1);
            } else if (node_ports.contains(*port) && result.numbered_nodes) {
                const std::int64_t id = integer_in((*element)["nident"]).value_or(-1);
                result.numbered_nodes = id >= 0 && !nodes.contains(id);
                nodes.add(RangeSet{{id, id}}.ranges());
            } else {
                ids.fill(event, *element);
            }
            if (event.variable != VariableId::none && event.subject < result.touched.size()) {
                result.touched[event.subject].insert(event.variable);
            }
            result.needs_domains |= (port == Port::reduce || port == Port::restore) &&
                                    element->child("delta").name.empty();
        } catch (const BadElement& fault) {
            throw Error(fmt::format("{}:{}: in <{}>: {}", name, element->line, element->name,
                                    fault.what()));
        }
    }
    result.header.level =
        propagation_ports - ports == propagation_ports ? Level::search : Level::full;
    return result;
}

} // namespace cptrace::xml
