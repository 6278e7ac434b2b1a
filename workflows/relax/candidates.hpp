// The constraints and the declared bounds of a model that could give by some amount.
#pragma once

#include <cptrace/solvers/minizinc/rewriting/loosening.hpp>
#include <cptrace/workflows/relax/relax.hpp>

namespace cptrace {

struct RelaxCandidate {
    const flatzinc::ModelItem* item = nullptr;
    /// Of a bound. Null for a constraint.
    const flatzinc::VariableShape* shape = nullptr;
    bool is_upper = false;
    flatzinc::Loosening::Choice choice;
    /// The greatest amount that is tried.
    std::int64_t most = 0;

    /// An amount in its own steps, as a number of the model's.
    [[nodiscard]] double size_of(std::int64_t amount) const;
};

/// Each with an amount. The candidates must outlive it.
using RelaxAmounts = std::vector<std::pair<const RelaxCandidate*, std::int64_t>>;

/// The constraints come first. Throws Error if the request names something that is not there.
[[nodiscard]] std::vector<RelaxCandidate> relax_candidates(Inquiry& inquiry,
                                                           const RelaxRequest& request);

/// Settles the choice for a constraint, by compiling it. Returns whether it compares any numbers.
[[nodiscard]] bool prepare(const Inquiry& inquiry, RelaxCandidate& candidate);

/// The model with these concessions, printing as data.
[[nodiscard]] flatzinc::Draft
conceded(const flatzinc::ModelSource& source, const RelaxAmounts& amounts,
         flatzinc::Loosening::Purpose purpose = flatzinc::Loosening::Purpose::solving);

} // namespace cptrace
