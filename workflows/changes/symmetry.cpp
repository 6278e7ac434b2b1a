// Breaks a symmetry that is proved on every given data file.
#include <cptrace/solvers/flatzinc/stored_arguments.hpp>
#include <cptrace/workflows/changes/kinds.hpp>

#include <algorithm>

namespace cptrace::tuning {
namespace {

bool is_any(const ArraySymmetry& symmetry) {
    return symmetry.has_positions() || symmetry.values != ArraySymmetry::Values::none;
}

/// Keeps of each symmetry what this instance has too.
void narrow_to(const flatzinc::Instance& instance, std::vector<ArraySymmetry>& all, bool is_first) {
    const Catalog& catalog = instance.description.catalog;
    const Header header{.flatzinc = *instance.model.text};
    const ModelGraph graph(catalog, flatzinc::stored_arguments(header, catalog).get(),
                           instance.model.goal);
    const std::vector<VariableGroup> groups = variable_groups(catalog);
    for (ArraySymmetry& symmetry : all) {
        const auto group = std::ranges::find(groups, symmetry.array, &VariableGroup::array);
        const ArraySymmetry own =
            group != groups.end() ? symmetry_of(catalog, graph, *group) : ArraySymmetry();
        symmetry = is_first ? own : symmetry;
        symmetry.intersect(own);
    }
    std::erase_if(all, [](const ArraySymmetry& each) { return !is_any(each); });
}

Change breaking_of(const Subject& subject, const ArraySymmetry& symmetry) {
    const SymmetryBreaking breaking =
        break_symmetry(symmetry, *subject.find(symmetry.array)->order);
    const bool has_values = symmetry.values != ArraySymmetry::Values::none;
    // Orders on two arrays could contradict each other, so they share a slot.
    Change change{{"symmetry", fmt::format("order the interchangeable {} of {}",
                                           !has_values                ? "positions"
                                           : symmetry.has_positions() ? "positions and values"
                                                                      : "values",
                                           symmetry.array)},
                  "symmetry"};
    if (const Tokens type = subject.text.variables().at(symmetry.array).type; !type.empty()) {
        change.lines = {subject.text.line(type.first)};
    }
    change.drops_symmetric_solutions = true;
    change.is_only_for_given_data = subject.has_data;
    change.includes.insert(breaking.includes.begin(), breaking.includes.end());
    for (const std::string& constraint : breaking.constraints) {
        change.items.push_back("constraint symmetry_breaking_constraint(\n  " + constraint + ");");
    }
    return change;
}

} // namespace

void propose_symmetry(const Subject& subject, Proposals& proposals) {
    constexpr std::size_t most_arrays = 3;
    std::vector<ArraySymmetry> all;
    for (const DeclaredArray& array : subject.arrays) {
        if (array.order && array.open > 1 && !array.is_optional && all.size() < most_arrays) {
            all.push_back({array.name});
        }
    }
    for (std::size_t at = 0; at < subject.instance_count && !all.empty(); ++at) {
        const flatzinc::Instance* const instance = subject.instance(at);
        if (instance == nullptr) {
            proposals.notes.push_back(all[0].array +
                                      " has a symmetry on some data files, but there "
                                      "was no time to prove it on all.");
            return;
        }
        narrow_to(*instance, all, at == 0);
    }
    for (ArraySymmetry& symmetry : all) {
        proposals.starts.push_back({{breaking_of(subject, symmetry)}});
        if (symmetry.has_positions() && symmetry.values != ArraySymmetry::Values::none) {
            symmetry.values = ArraySymmetry::Values::none;
            proposals.refinements.push_back({{breaking_of(subject, symmetry)}});
        }
    }
}

} // namespace cptrace::tuning
