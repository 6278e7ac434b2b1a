// Finds the constraints that MiniZinc has folded into a variable's domain.
#pragma once

#include <cptrace/schema/catalog.hpp>
#include <cptrace/schema/header.hpp>

namespace cptrace {

/// As SessionOptions::find_folded. It compiles the texts that the trace holds, with ever fewer
/// constraints, for some seconds at most.
[[nodiscard]] std::optional<std::vector<SourceSpan>> folded_constraints(const Header& header,
                                                                        const Catalog& catalog,
                                                                        VariableId variable,
                                                                        std::int64_t value);

} // namespace cptrace
