// Looks in a box for a tuple that is a solution, or for one that is not.
#pragma once

#include <cptrace/analyzers/audit/definitions.hpp>

namespace cptrace::audit {

struct Witness {
    /// `maybe` if the search ran out of work, or met an overflow.
    Truth exists = Truth::maybe;
    /// By position in the box.
    std::vector<std::int64_t> tuple;
    /// What the search took, in the steps of Definition::cost.
    std::uint64_t work = 0;
};

/// Halves one side after another, until the definition can tell. `work` is in the steps of
/// Definition::cost. The side at position `first`, if there is one, is halved before the others.
[[nodiscard]] Witness find_witness(const Definition& definition, Box& box, bool of_solution,
                                   std::uint64_t work, std::size_t first = SIZE_MAX);

} // namespace cptrace::audit
