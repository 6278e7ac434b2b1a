// The concessions that give a solution, and the best level of soft constraints.
#pragma once

#include <cptrace/analyzers/inquiry/relaxation.hpp>
#include <cptrace/viewers/terminal/document.hpp>

namespace cptrace::terminal {

/// Such as `day = Fri: needs 12, not 9`.
[[nodiscard]] std::string concession_text(const Concession& concession);

[[nodiscard]] Document relax_document(const RelaxResult& result);

} // namespace cptrace::terminal
