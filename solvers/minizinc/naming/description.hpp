// Describes a FlatZinc model in the user's terms, as the catalog of its trace.
#pragma once

#include <cptrace/solvers/flatzinc/model.hpp>
#include <cptrace/solvers/minizinc/model_files.hpp>
#include <cptrace/solvers/minizinc/naming/model_facts.hpp>

#include <atomic>

namespace cptrace::flatzinc {

struct Description {
    /// Constraint i is the model's constraint i. A variable with no declared domain has an empty
    /// one here, for the solver to fill in.
    Catalog catalog;
    /// For each variable of the model. Equal variables share an id; a nameless constant has none.
    std::vector<VariableId> variable_ids;
    /// For each variable of the catalog, its representative in the model.
    std::vector<VariableIndex> variable_indices;
};

struct DescribeOptions {
    /// If the user gave the FlatZinc itself: its name. An item with no path then points into it.
    std::string flatzinc_file;
    /// The path for a constraint that has none and is false, which is how MiniZinc says that it
    /// found the model inconsistent.
    std::string_view inconsistency;
    /// Setting it ends the work with an Error. It may be null.
    const std::atomic<bool>* stop = nullptr;
};

[[nodiscard]] Description describe(const Model& model, ModelFiles& files, const ModelFacts& facts,
                                   const DescribeOptions& options);

} // namespace cptrace::flatzinc
