// The constraints that MiniZinc gives to a later Gecode, and that the linked one may lack.
#pragma once

#include <cptrace/solvers/gecode/model_space.hpp>

namespace cptrace::gecode {

/// Returns false, having done nothing, for one that Gecode's registry has.
[[nodiscard]] bool post_if_lacking(ModelSpace& space, std::string_view kind,
                                   const Gecode::FlatZinc::ConExpr& expression);

} // namespace cptrace::gecode
