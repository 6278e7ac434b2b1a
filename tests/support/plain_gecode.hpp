// Gecode through its own FlatZinc front end, with none of cptrace's parser, poster or search.
#pragma once

#include <cptrace/schema/event.hpp>

#include <map>
#include <set>

namespace cptrace::test {

/// Those of the integers, Booleans and sets, by their FlatZinc names.
using NamedDomains = std::map<std::string, Domain>;

/// Searches with no restarts, and gives the domains at some nodes. These are named by their place
/// among the nodes that did not fail.
[[nodiscard]] std::map<std::uint64_t, NamedDomains>
domains_in_search(const std::string& flatzinc, const std::set<std::uint64_t>& wanted);

struct NamedDecision {
    std::string variable;
    Relation relation = Relation::equal;
    std::int64_t value = 0;
};

enum class Refuted : std::uint8_t { by_propagation, by_search, no, undecided };

/// Whether the decisions leave the model no solution or, with a claim, none in which that holds.
/// Propagation alone does not get to assume the claim.
[[nodiscard]] Refuted refute(const std::string& flatzinc,
                             const std::vector<NamedDecision>& decisions,
                             const std::optional<NamedDecision>& claim);

} // namespace cptrace::test
