// The kinds of change, each in the file of its name. To add one, add a line here and in kinds.cpp.
#pragma once

#include <cptrace/workflows/changes/subject.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::tuning {

void propose_bounds(const Subject& subject, Proposals& proposals);
void propose_branching(const Subject& subject, Proposals& proposals);
void propose_global(const Subject& subject, Proposals& proposals);
void propose_implied(const Subject& subject, Proposals& proposals);
void propose_neighbourhood(const Subject& subject, Proposals& proposals);
void propose_redundancy(const Subject& subject, Proposals& proposals);
void propose_restarts(const Subject& subject, Proposals& proposals);
void propose_strength(const Subject& subject, Proposals& proposals);
void propose_symmetry(const Subject& subject, Proposals& proposals);
void propose_table(const Subject& subject, Proposals& proposals);

/// The changes to the way that a model is run. They need no trace.
[[nodiscard]] std::vector<Candidate> flag_proposals(const std::vector<std::string>& other_solvers);

/// As ModelChange::kind has them.
[[nodiscard]] std::vector<std::string> kind_names();
/// The changes to the text. Restarts and neighbourhoods bring along the changes that they need.
[[nodiscard]] Proposals propose(const Subject& subject, const std::set<std::string>& wanted);

} // namespace cptrace::tuning
