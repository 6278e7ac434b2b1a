// What the changes are proposed from: a model's text, and a trace of it on one data file.
#pragma once

#include <cptrace/analyzers/symmetry/array_symmetry.hpp>
#include <cptrace/solvers/backend.hpp>
#include <cptrace/workflows/changes/model_text.hpp>

namespace cptrace::tuning {

/// A variable or an array of them that the user has declared.
struct DeclaredArray {
    std::string name;
    /// As an array of one dimension: `x`, `array1d(x)` or `[x]`.
    std::string list;
    VariableType type = VariableType::integer;
    bool is_optional = false;
    /// Those of its variables that are not fixed, and the size of their largest domain.
    std::size_t open = 0;
    std::uint64_t largest_domain = 0;
    /// The search's decisions on it.
    std::uint64_t decisions = 0;
    /// Its part in the failures of its constraints.
    double failures = 0;
    /// Whether the model's search annotation has it.
    bool is_searched = false;
    std::optional<SearchOrder> order;
};

struct Subject {
    const ModelText& text;
    Goal goal = Goal::satisfy;
    /// Those that the search comes to first, first. The rest follow, by their failures.
    std::vector<DeclaredArray> arrays;
    /// By line of the model's own file: its share of the time or of the failures, if that is more.
    std::map<std::uint32_t, double> heat;
    /// The names of the compiled solve item's annotations.
    std::set<std::string, std::less<>> annotations;

    /// Whether the original finds a solution on the data file of the race.
    bool has_solution = false;
    /// A data file on which it proves its answer, if there is one. Empty stands for no data.
    std::optional<std::string> proved_on;
    /// Whether the model has data, and so may be used with other data.
    bool has_data = false;
    std::size_t instance_count = 1;
    /// Gives the model with each of the given data files, compiled for the default back end. The
    /// first is that of the trace. Null if it cannot be had in time.
    std::function<const flatzinc::Instance*(std::size_t)> instance;
    /// Whether the time for proofs is over.
    std::function<bool()> is_late;

    [[nodiscard]] double heat_of(const ModelItem& item) const;
    /// Those of the model's own items that have at least this heat, the hottest first.
    [[nodiscard]] std::vector<const ModelItem*> hot_items(double least) const;
    [[nodiscard]] const DeclaredArray* find(std::string_view name) const;
};

} // namespace cptrace::tuning
