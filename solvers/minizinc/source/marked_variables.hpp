// Lets the same variables be found in two compilations, whose FlatZinc may name them differently.
// They are listed in an annotation of the solve item, which has no effect on the search.
#pragma once

#include <cptrace/solvers/flatzinc/model.hpp>

namespace cptrace::flatzinc {

struct VariableList {
    /// MiniZinc for an array of one dimension.
    std::string text;
    /// Not a float.
    VariableType type = VariableType::integer;
};

/// The text with these lists marked, and no line moved. One with no solve item stays as it is.
[[nodiscard]] std::string with_marked(std::string text, const std::vector<VariableList>& lists);

/// The arrays that those lists have become, in order.
[[nodiscard]] std::vector<Value> marked_in(const Model& model);

/// Blanks the annotation in the model's text, which another program may be given.
void hide_marks(Model& model);

} // namespace cptrace::flatzinc
