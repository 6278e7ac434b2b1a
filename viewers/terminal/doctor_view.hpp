// Findings, each with its lines and its advice.
#pragma once

#include <cptrace/analyzers/doctor/doctor.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// The first `most`, with a blank line before each. Empty if there are none.
[[nodiscard]] std::string render_findings(const Diagnosis& diagnosis, const Catalog& catalog,
                                          std::size_t most, const Style& style);

/// All of them, or that there are none, and what could not be looked for.
[[nodiscard]] std::string render_diagnosis(const Diagnosis& diagnosis, const Catalog& catalog,
                                           const Style& style);

} // namespace cptrace::terminal
