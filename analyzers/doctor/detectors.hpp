// The detectors, one for each kind of finding, and the words that they share.
#pragma once

#include <cptrace/analyzers/doctor/doctor.hpp>

#include <fmt/format.h>

namespace cptrace::doctor {

/// `diagnose` gives each finding its kind.
using Findings = std::vector<Finding>;

[[nodiscard]] Findings creeping_objective(Evidence& evidence);
[[nodiscard]] Findings disequality_clique(Evidence& evidence);
[[nodiscard]] Findings idle_wakeups(Evidence& evidence);
[[nodiscard]] Findings missing_search(Evidence& evidence);
[[nodiscard]] Findings position_symmetry(Evidence& evidence);
[[nodiscard]] Findings posted_after_search(Evidence& evidence);
[[nodiscard]] Findings slow_compile(Evidence& evidence);
[[nodiscard]] Findings slow_convergence(Evidence& evidence);
[[nodiscard]] Findings stalled(Evidence& evidence);
[[nodiscard]] Findings thrashing(Evidence& evidence);
[[nodiscard]] Findings unbounded_variable(Evidence& evidence);
[[nodiscard]] Findings unsatisfiable(Evidence& evidence);
[[nodiscard]] Findings value_symmetry(Evidence& evidence);

/// Something counted for each of some variables.
using VariableCounts = std::map<VariableId, std::uint64_t>;

/// Their arrays or their own names, the most counted first: `a, b and 3 more`.
[[nodiscard]] std::string names_of(const Catalog& catalog, const VariableCounts& variables,
                                   bool by_array = true);
/// 1,234,567
[[nodiscard]] std::string figure(std::uint64_t count);

[[nodiscard]] inline double ratio(std::uint64_t part, std::uint64_t whole) {
    return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

/// Whether the profile has enough samples for its shares of time to be trusted.
[[nodiscard]] inline bool is_timed(const Profile& profile) {
    constexpr std::uint64_t fewest_samples = 100;
    return profile.has_time && profile.samples >= fewest_samples && !profile.counts_partial;
}

} // namespace cptrace::doctor
