// Finds the values of a variable that can replace each other in every solution (Neagu, Bistarelli
// and Faltings).
#pragma once

#include <cptrace/analyzers/solutions/boxes.hpp>

#include <optional>

namespace cptrace {

inline constexpr std::size_t most_interchanged_values = 256;

/// An assignment that is no solution has the worst score that there is.
struct Scoring {
    /// One for each solution, or none if they are all alike.
    std::vector<double> scores;
    /// A lower cost is better, and a higher rating.
    bool are_costs = false;
    /// What a replacement may add to a cost, or the rating to which it may fall.
    std::optional<double> tolerance;
    /// Solutions that are worse than this do not count.
    std::optional<double> threshold;
};

class Interchange {
public:
    /// The boxes must be points. Both must outlive it.
    Interchange(const Boxes& solutions, const Scoring& scoring);

    /// In each set, any value can replace any other. Where that relation is not transitive, the
    /// sets are pairs. Nothing if the axis has more than `most_interchanged_values`.
    [[nodiscard]] std::optional<std::vector<std::vector<std::int64_t>>> on(std::size_t axis) const;

private:
    /// Of each value: whether each other value can replace it.
    [[nodiscard]] std::vector<std::vector<bool>>
    replacements(std::size_t axis, const std::vector<std::int64_t>& values) const;
    /// What a replacement must score, where a solution has this score. Nothing if any will do.
    [[nodiscard]] std::optional<double> demand_of(double score) const;

    const Boxes& solutions_;
    const Scoring& scoring_;
    std::vector<std::uint64_t> hashes_;
};

} // namespace cptrace
