#include <cptrace/viewers/terminal/state_view.hpp>

#include <cptrace/analyzers/state/arrays.hpp>
#include <cptrace/viewers/terminal/columns.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>
#include <cptrace/viewers/terminal/user_domain.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::terminal {
namespace {

constexpr std::size_t most_decisions_shown = 24;
constexpr std::size_t widest_name = 50;
constexpr std::size_t widest_domain = 44;

std::string render_heading(const State& state, const Catalog& catalog, const Style& style) {
    const bool is_node = state.moment.node != NodeId::none;
    std::string text =
        fmt::format("{}: {} at depth {}{}{}\n",
                    style.bold(is_node ? fmt::format("Node {}", number(state.moment.node))
                                       : fmt::format("Event {}", state.moment.event)),
                    name(state.port), state.depth,
                    state.parent == NodeId::none ? "" : ", after " + describe(Moment{state.parent}),
                    is_node ? fmt::format(" (event {})", state.moment.event) : "");
    std::vector<std::string> decisions;
    for (const PathDecision& decision : state.decisions) {
        decisions.push_back(describe(catalog, decision));
    }
    if (decisions.size() > most_decisions_shown) {
        const std::size_t more = decisions.size() - most_decisions_shown;
        const auto gap = decisions.begin() + most_decisions_shown / 2;
        decisions.insert(decisions.erase(gap, gap + more), fmt::format("… {} more …", more));
    }
    if (!decisions.empty()) {
        text += wrapped(fmt::format("Decisions: {}", fmt::join(decisions, ", ")), style.width, 11);
    }
    if (state.rejected.id != ConstraintId::none) {
        const std::string place = place_text(catalog, state.rejected.id);
        text += wrapped(fmt::format("Rejected:  {}{}", describe(catalog, state.rejected),
                                    place.empty() ? "" : ", on " + place),
                        style.width, 11);
    }
    return text;
}

std::string change_words(const Catalog& catalog, const UserVariable& variable) {
    const VariableAt& at = variable.at;
    const Domain& before = at.before ? *at.before : at.domain;
    const Domain& now = at.domain;
    if (catalog.find(at.id)->takes_terms()) {
        return at.before ? "bound" : "";
    }
    std::vector<std::string> parts;
    for (const auto& [verb, values] : {std::pair{"lost", before.values - now.values},
                                       {"regained", now.values - before.values},
                                       {"must hold", now.required - before.required},
                                       {"need not hold", before.required - now.required}}) {
        if (!values.empty()) {
            parts.push_back(
                fmt::format("{} {}", verb, catalog.values_text(at.id, values.ranges())));
        }
    }
    if (const OptionalAt* optional = variable.optional; optional != nullptr &&
                                                        optional->now == Presence::present &&
                                                        optional->before == Presence::open) {
        parts.emplace_back("must occur");
    }
    return listed(std::move(parts));
}

/// Each variable of the state once, under its first name, and with `whole` the missing elements.
std::vector<Element> in_order(const State& state, const Catalog& catalog, bool whole) {
    std::vector<Element> all;
    for (const VariableGroup& group : variable_groups(catalog)) {
        const auto is_listed = [&](const auto& each) {
            return variable_at(state, each.id) != nullptr &&
                   each.name == catalog.find(each.id)->name;
        };
        if (std::ranges::none_of(group.members, is_listed)) {
            continue;
        }
        for (Element& element : lay_out(catalog, group).elements) {
            if (element.id == VariableId::none ? whole : is_listed(element)) {
                all.push_back(std::move(element));
            }
        }
    }
    return all;
}

std::string render_variables(const State& state, const Catalog& catalog,
                             const StateViewOptions& options, const Style& style) {
    Columns table({"<variable", "<domain",
                   state.parent == NodeId::none ? "<since the start"
                                                : "<since " + describe(Moment{state.parent})});
    std::uint64_t hidden = 0;
    std::uint64_t shown = 0;
    for (const Element& element :
         in_order(state, catalog, !options.only_changed && !options.history)) {
        if (element.id == VariableId::none) {
            table.add({fitted(element.name, widest_name), "(MiniZinc fixed or removed it)", ""});
            continue;
        }
        const VariableDeclaration& declared = *catalog.find(element.id);
        const UserVariable variable = user_variable(catalog, state, element.id, element.name);
        if (options.only_changed && !variable.at.before) {
            continue;
        }
        if (declared.introduced && !options.all && !options.history) {
            ++hidden;
            continue;
        }
        std::string names = catalog.name(element.id);
        for (const std::string& alias : declared.aliases) {
            names += ", " + alias;
        }
        const std::string domain = domain_text(catalog, variable);
        const bool cut =
            state.variables.size() > 1 && !options.all && declared.type != VariableType::real;
        table.add({fitted(names, widest_name), cut ? fitted(domain, widest_domain) : domain,
                   change_words(catalog, variable)});
        ++shown;
    }
    std::string text = shown > 0              ? table.text(style)
                       : options.only_changed ? "No variable of the model changed.\n"
                                              : "";
    if (hidden > 0) {
        text +=
            style.faint(fmt::format("--all shows {} too.", counted(hidden, "introduced variable")));
        text += "\n";
    }
    return text;
}

std::string render_history(const State& state, const Catalog& catalog, const Style& style) {
    if (state.history.empty()) {
        return "Nothing changed on the way here.\n";
    }
    Columns table({"event", "node", "<change", "<leaves", "<by"});
    for (const DomainChange& change : state.history) {
        if (state.history_left_out > 0 && &change == &state.history[state.history_gap]) {
            table.add({"…", "", counted(state.history_left_out, "more change"), "", "see --all"});
        }
        const auto decision =
            std::find_if(state.decisions.begin(), state.decisions.end(),
                         [&](const PathDecision& each) { return each.id == change.constraint; });
        const std::string place = place_text(catalog, change.constraint);
        constexpr std::array verbs{"loses", "must hold", "regains", "need not hold"};
        table.add({std::to_string(change.event),
                   change.node == NodeId::none ? "" : std::to_string(number(change.node)),
                   fitted(fmt::format("{} {} {}", operand_text(catalog, change.variable),
                                      verbs.at((change.port == Port::restore ? 2 : 0) +
                                               number(change.change)),
                                      catalog.values_text(change.variable, change.values.ranges())),
                          widest_name),
                   fitted(domain_text(catalog, change.variable, change.after), widest_domain),
                   change.port == Port::restore ? ""
                   : decision != state.decisions.end()
                       ? "the decision " + describe(catalog, *decision)
                       : place + (place.empty() ? "" : ": ") +
                             constraint_words(catalog, change.constraint)});
    }
    return style.bold("On the way here") + "\n" + table.text(style);
}

/// The newest of the constraints that the solver has derived, and still holds.
std::string render_store(const State& state, const Catalog& catalog,
                         const StateViewOptions& options, const Style& style) {
    constexpr std::size_t most_shown = 50;
    const std::vector<ConstraintAt> held = held_constraints(state, options.only_changed);
    Columns table({"<store", "<", "<"});
    for (const ConstraintAt& each : std::span(held).last(std::min(held.size(), most_shown))) {
        const bool fresh = each.is_new() && state.parent != NodeId::none;
        table.add({label(each.id), current_text(catalog, state, each.id),
                   each.status == ConstraintStatus::active ? "active"
                   : fresh                                 ? "new"
                                                           : ""});
    }
    if (held.size() > most_shown) {
        return table.text(style) +
               style.faint(fmt::format("--all shows the {} older ones too.",
                                       grouped(held.size() - most_shown))) +
               "\n";
    }
    return held.empty() ? "No derived constraint is in the store.\n" : table.text(style);
}

std::string render_constraints(const State& state, const Catalog& catalog,
                               const StateViewOptions& options, const Style& style) {
    if (!options.all && std::ranges::any_of(state.constraints, &ConstraintAt::derived)) {
        return (state.variables.empty() ? "" : "\n") + render_store(state, catalog, options, style);
    }
    std::array<std::pair<std::uint64_t, std::uint64_t>, 5> counts{};
    Columns table({"<constraint", "<state", "<before", "<place", "<"});
    for (const ConstraintAt& constraint : state.constraints) {
        const bool changed = constraint.status != constraint.before;
        ++counts.at(number(constraint.status)).first;
        counts.at(number(constraint.status)).second += changed ? 1 : 0;
        if (options.all && (changed || !options.only_changed)) {
            table.add({label(constraint.id), std::string(name(constraint.status)),
                       std::string(changed ? name(constraint.before) : ""),
                       place_text(catalog, constraint.id),
                       constraint_words(catalog, constraint.id)});
        }
    }
    std::vector<std::string> parts;
    for (std::size_t status = 0; status < counts.size(); ++status) {
        if (const auto [all, fresh] = counts.at(status); all > 0) {
            parts.push_back(fmt::format(
                "{} {}{}", grouped(all), name(static_cast<ConstraintStatus>(status)),
                fresh > 0 && state.parent != NodeId::none ? fmt::format(" ({} new)", grouped(fresh))
                                                          : ""));
        }
    }
    return parts.empty() ? ""
                         : fmt::format("\nConstraints: {}.\n{}", listed(parts), table.text(style));
}

} // namespace

std::string render_state(const State& state, const Catalog& catalog,
                         const StateViewOptions& options, const Style& style) {
    return render_heading(state, catalog, style) + "\n" +
           render_variables(state, catalog, options, style) +
           (options.history ? "\n" + render_history(state, catalog, style)
                            : render_constraints(state, catalog, options, style));
}

} // namespace cptrace::terminal
