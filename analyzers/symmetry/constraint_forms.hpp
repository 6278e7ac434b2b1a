// Writes a constraint so that arguments which may change places look alike.
#pragma once

#include <cptrace/analyzers/symmetry/model_graph.hpp>

namespace cptrace {

/// One node, or two for a linear equation, which is the same with its signs turned. A constraint
/// with an argument that cannot be read equals only itself.
[[nodiscard]] std::vector<ModelGraph::Node> forms_of(const Catalog& catalog, ConstraintId id,
                                                     const std::vector<Argument>& arguments);

} // namespace cptrace
