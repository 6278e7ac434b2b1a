#include <cptrace/solvers/minizinc/naming/model_notes.hpp>

#include <cptrace/schema/model_notes.hpp>

#include <algorithm>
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
    std::unordered_multimap<std::string_view, const OptionalVariable*> by_value;
    for (const OptionalVariable& optional : facts.optionals) {
        if (!presence_in(optional.occurs_definition).empty()) {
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
                catalog.frames.push_back(
                    {.parent = path,
                     .span = {FileId{0}},
                     .name = occurs_name(optional.name + part->suffix),
                     .value = std::string(presence_in(optional.occurs_definition))});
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
