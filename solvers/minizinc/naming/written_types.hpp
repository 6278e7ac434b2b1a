// The types of a model that are plain from its text, which saves asking MiniZinc for them.
#pragma once

#include <cptrace/solvers/minizinc/model_files.hpp>
#include <cptrace/solvers/minizinc/naming/model_facts.hpp>
#include <cptrace/solvers/minizinc/source/model_items.hpp>

#include <optional>

namespace cptrace::flatzinc {

/// Nothing if the model has a record, a tuple, an alias or an inferred type, or if only MiniZinc
/// can tell whether some domain or index set is of an enum.
[[nodiscard]] std::optional<WrittenTypes> written_types(const ModelFiles& files);
/// The same, if these are all of its items.
[[nodiscard]] std::optional<WrittenTypes> written_types(const ModelItems& model);

} // namespace cptrace::flatzinc
