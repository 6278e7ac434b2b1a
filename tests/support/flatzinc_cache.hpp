// Keeps compiled FlatZinc between runs of the tests, for those that need only a solver's behaviour.
#pragma once

#include "workspace.hpp"

namespace cptrace::test {

/// A `.fzn` file in the build tree, compiled with a solver library such as `reference`. `model` has
/// the files and any `-Dname=value`. It is compiled again if they change, or the `.mzn` files
/// beside them, MiniZinc's version, the library or the code that drives the compiler.
[[nodiscard]] std::string cached_flatzinc(const Arguments& model, const std::string& library);

} // namespace cptrace::test
