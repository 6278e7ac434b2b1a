// Takes domains to the fixpoint of a table's rules, and forgets the rules that are of no more use.
#pragma once

#include <cptrace/solvers/rules/tables/table.hpp>

#include <memory>

namespace cptrace::rules {

/// The rules in blocks of 64, with a bit for each, so that a block is tested at once. Many
/// schedulers can share it.
struct RuleIndex {
    /// The rules of a block that wait for one value to go, and those that remove it.
    struct Uses {
        Mask waiting = 0;
        Mask removing = 0;
    };

    RuleIndex(const Table& table, std::span<const TableRule> rules);

    std::size_t arity = 0;
    std::size_t blocks = 0;
    /// The values of all the columns, and where each column's begin among them.
    std::size_t values = 0;
    std::vector<std::size_t> offsets;
    /// By block, and then by value.
    std::vector<Uses> uses;
    /// By place in the blocks: the rule's position among those given, and its masks.
    std::vector<std::size_t> positions;
    std::vector<Mask> conclusions;
};

/// A rule that has fired, has nothing left to remove or can no longer fire is dropped for the rest
/// of the branch. The caller's trail brings it back.
class RuleScheduler {
public:
    explicit RuleScheduler(std::shared_ptr<const RuleIndex> index);

    /// No domain may be empty. `trail.set(cell, value)` must change a number so that backtracking
    /// changes it back. `on_removal(rule, column, values)` is told of each removal. The result is
    /// false if one emptied a domain.
    template <class Trail, class OnRemoval>
    bool run(std::span<Mask> domains, Trail& trail, const OnRemoval& on_removal) {
        // A change calls for another look at each block, the one that made it included.
        std::size_t quiet = 0;
        for (std::size_t at = finished_; quiet < order_.size() - finished_; ++at) {
            at = at == order_.size() ? finished_ : at;
            const std::size_t block = order_[at];
            const Verdict verdict = examine(block, domains);
            ++quiet;
            for (Mask ready = verdict.ready; ready != 0; ready &= ready - 1) {
                const std::size_t place = 64 * block + std::countr_zero(ready);
                for (std::size_t column = 0; column < domains.size(); ++column) {
                    const Mask removed =
                        domains[column] & index_->conclusions[place * domains.size() + column];
                    if (removed != 0) {
                        on_removal(index_->positions[place], column, removed);
                        quiet = 0;
                        if ((domains[column] &= ~removed) == 0) {
                            return false;
                        }
                    }
                }
            }
            if (verdict.waiting == 0) {
                std::swap(order_[at], order_[finished_]);
                trail.set(finished_, finished_ + 1);
                quiet -= quiet > 0 ? 1 : 0;
            } else {
                trail.set(dropped_[block], ~verdict.waiting);
            }
        }
        return true;
    }

    /// Whether every rule is dropped.
    [[nodiscard]] bool finished() const { return finished_ == order_.size(); }

private:
    /// Of a block's rules that may still remove something.
    struct Verdict {
        Mask ready = 0;
        Mask waiting = 0;
    };

    [[nodiscard]] Verdict examine(std::size_t block, std::span<const Mask> domains) const;

    std::shared_ptr<const RuleIndex> index_;
    std::vector<std::uint64_t> dropped_;
    /// The blocks, with so many at the front that have no rule left.
    std::vector<std::size_t> order_;
    std::uint64_t finished_ = 0;
};

} // namespace cptrace::rules
