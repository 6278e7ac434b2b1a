// Minimal subsets: those that cannot be satisfied, and those whose removal mends that.
#pragma once

#include <cptrace/analyzers/conflict/model_solver.hpp>

#include <functional>

namespace cptrace {

struct Shrunk {
    /// They are unsatisfiable.
    Members members;
    /// Whether each of them is known to be needed.
    bool minimal = true;
};

/// Drops what it can from an unsatisfiable set, trying the members in their order. It drops more at
/// once after each success, so that it needs few tests whether most members are needed or few. It
/// can end at any time, as it does once `give_up` says so.
[[nodiscard]] Shrunk shrink(std::vector<std::size_t> ordered,
                            const std::function<Verdict(const Members&)>& test,
                            const std::function<bool()>& give_up);

/// The sets of this size that share a member with each conflict, if no smaller one does. It gives
/// at most `most` of them.
[[nodiscard]] std::vector<Members> hitting_sets(const std::vector<Members>& conflicts,
                                                std::size_t size, std::size_t most);

[[nodiscard]] Members first_positions(std::size_t count);
[[nodiscard]] Members united(const Members& first, const Members& second);
[[nodiscard]] Members without(const Members& all, const Members& dropped);

} // namespace cptrace
