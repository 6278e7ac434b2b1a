#include <cptrace/viewers/terminal/event_view.hpp>

#include <cptrace/schema/naming.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::terminal {
namespace {

std::string solver_event_names(SolverEvents events) {
    std::vector<std::string_view> names;
    for (unsigned bit = 0; bit < solver_event::names.size(); ++bit) {
        if (((events >> bit) & 1U) != 0) {
            names.push_back(solver_event::names.at(bit));
        }
    }
    return fmt::format("{}", fmt::join(names, ", "));
}

std::string declared_variable(const Catalog& catalog, VariableId id) {
    const VariableDeclaration* variable = catalog.find(id);
    if (variable == nullptr || variable->type == VariableType::term) {
        return catalog.name(id);
    }
    std::string text = fmt::format("{} {} {}", operand_text(catalog, id),
                                   variable->type == VariableType::set ? "subset" : "in",
                                   catalog.values_text(id, variable->domain.values.ranges()));
    if (!variable->domain.required.empty()) {
        text += ", with " + catalog.values_text(id, variable->domain.required.ranges());
    }
    if (!variable->aliases.empty()) {
        text += fmt::format(", also called {}", fmt::join(variable->aliases, ", "));
    }
    return text;
}

std::string constraint_text(const Catalog& catalog, const ListedEvent& listed) {
    const ConstraintId id = listed.event.constraint();
    std::string text = label(id);
    if (listed.decision != nullptr) {
        text += " " + decision_text(catalog, *listed.decision);
    } else if (const ConstraintDeclaration* constraint = catalog.find(id)) {
        text += " " + (constraint->text.empty() ? constraint->kind : constraint->text);
    }
    return text;
}

std::string declared_constraint(const Catalog& catalog, const ListedEvent& listed) {
    std::vector<std::string> facts;
    if (listed.decision != nullptr) {
        constexpr std::array reasons{"search annotation", "default search",
                                     "bound on the objective", "neighbourhood"};
        facts.emplace_back(reasons.at(number(listed.decision->reason)));
    } else if (const auto* constraint = catalog.find(listed.event.constraint())) {
        facts = {catalog.place(constraint->path),
                 constraint->name.empty() ? "" : '"' + constraint->name + '"',
                 catalog.loop_indices(constraint->path)};
        std::erase(facts, "");
    }
    const std::string text = constraint_text(catalog, listed);
    return facts.empty() ? text : fmt::format("{}  [{}]", text, fmt::join(facts, ", "));
}

std::string domain_change(const Catalog& catalog, const ListedEvent& listed) {
    const Event& event = listed.event;
    const bool reducing = event.port == Port::reduce;
    const char* verb = event.change() == Change::require_elements
                           ? (reducing ? "must hold" : "need not hold")
                           : (reducing ? "loses" : "regains");
    std::string text = fmt::format("{} {} {}", operand_text(catalog, event.variable), verb,
                                   catalog.values_text(event.variable, listed.values));
    if (const auto* variable = catalog.find(event.variable);
        reducing && variable != nullptr && variable->takes_terms()) {
        const RangeSet left =
            variable->domain.values - RangeSet({listed.values.begin(), listed.values.end()});
        text = left.is_single() ? describe(catalog, {event.variable, Relation::equal, left.min()})
                                : text;
    }
    if (event.solver_events() != 0) {
        text += fmt::format("  [{}]", solver_event_names(event.solver_events()));
    }
    return reducing ? label(event.constraint()) + ": " + text : text;
}

std::string attributes(const Catalog& catalog, const ListedEvent& listed) {
    const Event& event = listed.event;
    switch (event.port) {
    case Port::new_variable:
        return declared_variable(catalog, event.variable);
    case Port::new_constraint:
        return declared_constraint(catalog, listed);
    case Port::post:
    case Port::remove:
    case Port::reject:
        return constraint_text(catalog, listed);
    case Port::awake:
    case Port::schedule:
        return event.variable == VariableId::none
                   ? constraint_text(catalog, listed)
                   : fmt::format("{}  [{} of {}]", constraint_text(catalog, listed),
                                 solver_event_names(event.solver_events()),
                                 catalog.name(event.variable));
    case Port::suspend:
    case Port::entail:
        return label(event.constraint());
    case Port::reduce:
    case Port::restore:
        return domain_change(catalog, listed);
    case Port::choice_point:
        return fmt::format("node {}{}", event.subject,
                           event.value > 0 ? ", " + counted(event.value, "alternative") : "");
    case Port::solution:
        return fmt::format("node {}{}{}", event.subject, event.detail == 0 ? "" : ", objective ",
                           objective_text(event.objective()));
    case Port::restart:
        return fmt::format("from the state of node {}", event.subject);
    case Port::annotation:
        return fmt::format("{} {}", std::array{"mark", "begin", "end"}.at(number(event.stage())),
                           event.value);
    case Port::level:
        return std::string(name(event.level()));
    case Port::nogood:
        return {};
    default:
        return fmt::format("node {}", event.subject);
    }
}

} // namespace

std::string decision_text(const Catalog& catalog, const Decision& decision) {
    return describe(catalog, decision);
}

std::string event_text(const Catalog& catalog, const ListedEvent& listed) {
    std::string text = attributes(catalog, listed);
    if (listed.extra != nullptr) {
        if (!listed.extra->text.empty()) {
            text += (text.empty() ? "" : ": ") + listed.extra->text;
        }
        const char* separator =
            listed.event.port == Port::suspend ? ", having fired on " : ", because of ";
        for (const ConstraintId id : listed.extra->constraints) {
            text += separator + label(id);
            separator = ", ";
        }
    }
    return text;
}

std::string render_event_heading(const Style& style) {
    return style.faint(fmt::format("{:>10} {:>5}  {}", "event", "depth", "port")) + "\n";
}

std::string render_event(const Catalog& catalog, const ListedEvent& listed, const Style& style) {
    const std::string port = fmt::format("{:<14}", name(listed.event.port));
    return fmt::format("{}  {} {}\n",
                       style.faint(fmt::format("{:>10} {:>5}", listed.number, listed.depth)),
                       node_ports.contains(listed.event.port) ? style.bold(port) : port,
                       printable(event_text(catalog, listed)));
}

} // namespace cptrace::terminal
