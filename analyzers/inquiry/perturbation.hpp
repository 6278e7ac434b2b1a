// Searches for the largest consistent assignment that is nearest to an old one (Barták, Müller and
// Rudová).
#pragma once

#include <cptrace/schema/propagation.hpp>

#include <functional>
#include <optional>

namespace cptrace {

/// A value, or none, for each variable.
using PartialValues = std::vector<std::optional<std::int64_t>>;

/// It is consistent if propagation does not fail on it. What propagation fixes counts as assigned.
struct Perturbation {
    PartialValues values;
    std::size_t assigned = 0;
    std::size_t distance = 0;
};

struct PerturbationSearch {
    PartialValues old;
    /// How many values may be tried for each variable, in the whole search. With no limit, the
    /// result is the best that there is.
    std::optional<unsigned> budget = 5;
    /// Whether values for all the variables are a solution, since the model may have others.
    std::function<bool(const PartialValues&)> is_solution;
    std::function<bool()> stopped;
};

/// Replaces `best` by anything better that it finds. Returns whether it came to its end.
bool search_perturbation(StepPropagation& propagation, const PerturbationSearch& search,
                         std::optional<Perturbation>& best);

} // namespace cptrace
