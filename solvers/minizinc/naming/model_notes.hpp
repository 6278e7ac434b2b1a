// Adds to a catalog the notes that schema/model_notes.hpp describes.
#pragma once

#include <cptrace/solvers/minizinc/naming/description.hpp>

namespace cptrace::flatzinc {

/// For each optional variable whose `occurs` MiniZinc has fixed, or follows from the value.
void note_presence(const Model& model, const ModelFacts& facts, Description& description);

/// For each array of which the FlatZinc has only some elements.
void note_index_sets(const ModelFacts& facts, Catalog& catalog);

} // namespace cptrace::flatzinc
