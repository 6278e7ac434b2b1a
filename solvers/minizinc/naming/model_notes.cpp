#include <cptrace/solvers/minizinc/naming/model_notes.hpp>

#include <cptrace/schema/model_notes.hpp>
#include <cptrace/solvers/flatzinc/expressions.hpp>

#include <algorithm>
#include <set>
#include <unordered_map>

namespace cptrace::flatzinc {
namespace {

constexpr std::int64_t largest_noted_index_set = 10'000;

std::string_view presence_in(std::string_view definition) {
    return definition == "true;"               ? always_occurs
           : definition == "false;"            ? never_occurs
           : definition.starts_with("int_ne(") ? occurs_unless_zero
                                               : std::string_view();
}

/// The names of `value` and `occurs` in each `occurs <-> value != 0`.
std::set<std::pair<std::string_view, std::string_view>> tied_pairs(const Model& model) {
    std::set<std::pair<std::string_view, std::string_view>> pairs;
    for (const Constraint& constraint : model.constraints) {
        const std::span<const Value> given = model.elements(constraint.arguments);
        if (given.size() == 3 && given[0].is(Value::Kind::variable) &&
            given[1].is(Value::Kind::integer) && given[1].payload == 0 &&
            given[2].is(Value::Kind::variable) && kind_of(constraint) == "int_ne_reif") {
            pairs.emplace(model.variables[given[0].variable()].name,
                          model.variables[given[2].variable()].name);
        }
    }
    return pairs;
}

std::unordered_map<std::string_view, double> count_elements(const Catalog& catalog) {
    std::unordered_map<std::string_view, double> counts;
    const auto count = [&](std::string_view name) { ++counts[name.substr(0, name.find('['))]; };
    for (const VariableDeclaration& variable : catalog.variables) {
        if (!variable.introduced) {
            count(variable.name);
            std::ranges::for_each(variable.aliases, count);
        }
    }
    return counts;
}

} // namespace

void note_presence(const Model& model, const ModelFacts& facts, Description& description) {
    if (facts.optionals.empty()) {
        return;
    }
    const auto tied = tied_pairs(model);
    const auto presence_of = [&](const OptionalVariable& optional) {
        return tied.contains({optional.value, optional.occurs})
                   ? occurs_unless_zero
                   : presence_in(optional.occurs_definition);
    };
    std::unordered_multimap<std::string_view, const OptionalVariable*> by_value;
    for (const OptionalVariable& optional : facts.optionals) {
        if (!presence_of(optional).empty()) {
            by_value.emplace(optional.value, &optional);
        }
    }
    Catalog& catalog = description.catalog;
    for (VariableIndex index = 0; index < model.variables.size() && !by_value.empty(); ++index) {
        for (auto [each, end] = by_value.equal_range(model.variables[index].name); each != end;
             ++each) {
            const OptionalVariable& optional = *each->second;
            const auto part = facts.part(optional.name, optional.positions());
            FrameId& path = catalog.variables[number(description.variable_ids[index])].path;
            if (part && !catalog.files.empty()) {
                // Line 0 is in no file, so the variable keeps its place.
                catalog.frames.push_back({.parent = path,
                                          .span = {FileId{0}},
                                          .name = occurs_name(optional.name + part->suffix),
                                          .value = std::string(presence_of(optional))});
                path = static_cast<FrameId>(catalog.frames.size() - 1);
            }
        }
    }
}

void note_index_sets(const ModelFacts& facts, Catalog& catalog) {
    const auto counts = count_elements(catalog);
    for (const auto& [name, declaration] : facts.declarations) {
        const std::vector<ModelFacts::IndexSet>& sets = declaration.index_sets;
        double elements = 1;
        for (const ModelFacts::IndexSet& set : sets) {
            elements *= static_cast<double>(set.size);
        }
        const auto held = counts.find(name);
        if (held == counts.end() || held->second >= elements || !declaration.fields.empty()) {
            continue;
        }
        for (std::size_t i = 0; i < sets.size() && sets[i].size <= largest_noted_index_set; ++i) {
            Enumeration labels{index_set_name(name, i, sets.size())};
            for (std::int64_t at = 0; at < sets[i].size; ++at) {
                labels.members.push_back(facts.value_text(sets[i].enumeration, sets[i].first + at));
            }
            catalog.enumerations.push_back(std::move(labels));
        }
    }
}

} // namespace cptrace::flatzinc
