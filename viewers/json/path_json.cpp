#include <cptrace/viewers/json/path_json.hpp>

#include <cptrace/viewers/json/path_parts.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/why_view.hpp>

#include <set>

namespace cptrace::json {
namespace {

constexpr std::array type_names{"int", "bool", "set", "float", "term"};

std::string_view status_of(ConstraintStatus status) {
    return status == ConstraintStatus::outside ? "outside" : name(status);
}

Json change_of(const Catalog& catalog, const DomainChange& change) {
    const auto values = [&](const RangeSet& set) {
        return values_of(catalog, change.variable, set.ranges());
    };
    Json result{
        {"event", change.event},
        {"node", node_of(change.node)},
        {"port", name(change.port)},
        {"variable", catalog.name(change.variable)},
        {change.change == Change::require_elements ? "required" : "values", values(change.values)},
        {"domain", values(change.after.values)}};
    if (change.constraint != ConstraintId::none) {
        result.update(constraint_of(catalog, change.constraint));
    }
    return result;
}

Json facts_of(const Catalog& catalog, const std::vector<Fact>& facts) {
    Json list = Json::array();
    for (const Fact& fact : facts) {
        list.push_back({{"variable", catalog.name(fact.variable)},
                        {"gone", values_of(catalog, fact.variable, fact.gone.ranges())},
                        {"text", terminal::fact_text(catalog, fact)}});
        if (!fact.required.empty()) {
            list.back()["required"] = values_of(catalog, fact.variable, fact.required.ranges());
        }
    }
    return list;
}

Json step_of(const Catalog& catalog, const WhyStep& step) {
    Json result = step.constraint != ConstraintId::none ? constraint_of(catalog, step.constraint)
                                                        : Json::object();
    result.update({{"kind", step_kind_names.at(number(step.kind))},
                   {"text", terminal::step_sentence(catalog, step)},
                   {"event", step.event},
                   {"node", node_of(step.node)},
                   {"count", step.count},
                   {"conclusions", facts_of(catalog, step.conclusions)},
                   {"premises", facts_of(catalog, step.premises)}});
    if (step.kind == WhyStep::Kind::folded) {
        result["decision_count"] = step.decisions;
    }
    if (step.kind == WhyStep::Kind::derivation) {
        result["derived"] = constraint_of(catalog, step.derived);
        result["from"] = Json::array();
        for (const ConstraintId id : step.samples) {
            result["from"].push_back(constraint_of(catalog, id));
        }
    }
    return result;
}

} // namespace

Json variable_of(const Catalog& catalog, const VariableAt& variable) {
    const VariableDeclaration& declared = *catalog.find(variable.id);
    const auto values = [&](const RangeSet& set) {
        return values_of(catalog, variable.id, set.ranges());
    };
    Json result{{"name", catalog.name(variable.id)},
                {"domain", values(variable.domain.values)},
                {"id", number(variable.id)},
                {"type", type_names.at(number(declared.type))},
                {"introduced", declared.introduced}};
    if (!declared.aliases.empty()) {
        result["aliases"] = declared.aliases;
    }
    if (declared.type == VariableType::set) {
        result["required"] = values(variable.domain.required);
    }
    if (declared.takes_terms()) {
        const RangeSet& left = variable.domain.values;
        result["term"] =
            known(left.is_single(), catalog.value_text(variable.id, left.empty() ? 0 : left.min()));
    }
    if (variable.before) {
        result["before"] = values(variable.before->values);
    }
    if (variable.before && declared.type == VariableType::set) {
        result["required_before"] = values(variable.before->required);
    }
    return result;
}

Json state_head_of(const State& state, const Catalog& catalog) {
    Json decisions = Json::array();
    for (const PathDecision& decision : state.decisions) {
        decisions.push_back(decision_of(catalog, decision));
    }
    Json history = Json::array();
    for (const DomainChange& change : state.history) {
        history.push_back(change_of(catalog, change));
    }
    Json rejected;
    if (state.rejected.id != ConstraintId::none) {
        rejected = constraint_of(catalog, state.rejected.id);
        rejected["text"] = describe(catalog, state.rejected);
    }
    return {{"node", node_of(state.moment.node)},
            {"event", state.moment.event},
            {"port", name(state.port)},
            {"parent", node_of(state.parent)},
            {"depth", state.depth},
            {"decisions", decisions},
            {"rejected", rejected},
            {"replayed", state.replayed},
            {"history", history},
            {"history_left_out", state.history_left_out}};
}

void write_state(ObjectWriter& writer, const State& state, const Catalog& catalog) {
    writer.add(state_head_of(state, catalog));
    writer.begin_list("variables");
    for (const VariableAt& variable : state.variables) {
        Json item = variable_of(catalog, variable);
        if (const auto at = state.optionals.find(catalog.name(variable.id));
            at != state.optionals.end()) {
            item["presence"] = presence_names.at(number(at->second.now));
            item["zero_is_absent"] = at->second.optional.zero_is_absent;
        }
        writer.add_item(item);
    }
    writer.begin_list("constraints");
    for (const ConstraintAt& constraint : state.constraints) {
        Json item = constraint_of(catalog, constraint.id);
        item["state"] = status_of(constraint.status);
        if (constraint.before != constraint.status) {
            item["before"] = status_of(constraint.before);
        }
        if (constraint.is_held()) {
            item["held"] = current_text(catalog, state, constraint.id);
        }
        writer.add_item(item);
    }
}

Json why_of(const Why& why, const Catalog& catalog) {
    std::set<std::uint32_t> lines;
    Json places = Json::array();
    for (const SourceSpan& place : why.places) {
        lines.insert(place.line);
        add_place(places.emplace_back(Json::object()), catalog, place.file, place.line);
    }
    Json decisions = Json::array();
    for (const PathDecision& decision : why.decisions) {
        decisions.push_back(decision_of(catalog, decision));
    }
    Json constraints = Json::array();
    for (const ConstraintId id : why.constraints) {
        constraints.push_back(label(id));
    }
    Json steps = Json::array();
    for (const WhyStep& step : why.steps) {
        steps.push_back(step_of(catalog, step));
    }
    return {{"node", node_of(why.moment.node)},
            {"event", why.moment.event},
            {"outcome", outcome_names.at(number(why.outcome))},
            {"text", terminal::verdict_sentence(catalog, why)},
            {"lines", lines},
            {"places", places},
            {"decisions", decisions},
            {"path_decisions", why.path_decisions},
            {"constraints", constraints},
            {"steps", steps},
            {"step_count", why.step_count},
            {"exact", why.exact},
            {"replayed", why.replayed},
            {"from_solver", why.from_solver}};
}

} // namespace cptrace::json
