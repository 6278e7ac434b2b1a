// Reads the arguments of a trace's constraints from the FlatZinc that the trace holds.
#pragma once

#include <cptrace/schema/arguments.hpp>
#include <cptrace/schema/header.hpp>

#include <memory>

namespace cptrace::flatzinc {

/// The text is parsed at the first request, and the header and the catalog must last until then. A
/// constraint has arguments only if the FlatZinc has its predicate at its position, over variables
/// that the catalog names by `solver_name`.
[[nodiscard]] std::unique_ptr<ConstraintArguments> stored_arguments(const Header& header,
                                                                    const Catalog& catalog);

} // namespace cptrace::flatzinc
