// The solutions on two of their axes, coloured by cluster, as SVG.
#pragma once

#include <cptrace/analyzers/solutions/solutions.hpp>

namespace cptrace::exports {

/// `axes` names one or two variables. With none, it takes those that set the clusters apart best.
/// Throws Error for a name that is no axis.
[[nodiscard]] std::string solutions_svg(const SolutionSpace& space, const Catalog& catalog,
                                        const std::vector<std::string>& axes);

} // namespace cptrace::exports
