// The types of a model that are plain from its text, which saves asking MiniZinc for them.
#pragma once

#include <cptrace/solvers/minizinc/model_files.hpp>

#include <optional>

namespace cptrace::flatzinc {

/// The number of dimensions of each declaration, by its name. A single value has 0.
using PlainTypes = std::map<std::string, std::size_t>;

/// Nothing if the model has an enum, a record, a tuple, an alias or an inferred type.
[[nodiscard]] std::optional<PlainTypes> plain_types(const ModelFiles& files);

} // namespace cptrace::flatzinc
