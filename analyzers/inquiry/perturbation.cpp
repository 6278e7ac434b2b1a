#include <cptrace/analyzers/inquiry/perturbation.hpp>

#include <algorithm>

namespace cptrace {
namespace {

/// Of a larger domain, a bounded search tries only so many of the values.
constexpr std::size_t most_values_ranked = 256;

class PerturbationLabeller {
public:
    PerturbationLabeller(StepPropagation& store, const PerturbationSearch& search,
                         std::optional<Perturbation>& best)
        : store_(store), search_(search), best_(best), count_(search.old.size()), locked_(count_),
          tries_(count_) {}

    /// It keeps a stack of its own, since there may be very many variables.
    bool run() && {
        for (descend(); !stack_.empty() && !search_.stopped();) {
            Choice& choice = stack_.back();
            if (choice.is_assigned) {
                store_.undo();
                choice.is_assigned = false;
            }
            if (locked_[choice.variable]) {
                locked_[choice.variable] = false;
                --lock_count_;
                stack_.pop_back();
            } else if (const std::optional<std::int64_t> value = next_value(choice)) {
                ++tries_[choice.variable];
                choice.is_assigned = store_.assign(choice.variable, *value);
                if (choice.is_assigned) {
                    descend();
                }
            } else {
                locked_[choice.variable] = true;
                ++lock_count_;
                descend();
            }
        }
        const bool is_done = stack_.empty() && !search_.stopped();
        if (!best_) {
            record();
        }
        for (const Choice& choice : stack_) {
            if (choice.is_assigned) {
                store_.undo();
            }
        }
        return is_done;
    }

private:
    struct Choice {
        std::size_t variable = 0;
        /// The values that are still to be tried: these from the last, and then the rest.
        std::vector<std::int64_t> preferred;
        RangeSet rest;
        bool is_assigned = false;
    };

    [[nodiscard]] bool is_spent(std::size_t variable) const {
        return search_.budget && tries_[variable] >= *search_.budget;
    }

    /// The variables that cannot keep their old value, and are to get another.
    [[nodiscard]] std::size_t forced_changes() const {
        std::size_t count = 0;
        for (std::size_t at = 0; at < count_; ++at) {
            const std::optional<std::int64_t>& old = search_.old[at];
            count += !locked_[at] && old && !store_.contains(at, *old) ? 1 : 0;
        }
        return count;
    }

    [[nodiscard]] bool is_better(std::size_t assigned, std::size_t distance) const {
        return !best_ || assigned > best_->assigned ||
               (assigned == best_->assigned && distance < best_->distance);
    }

    void record() {
        Perturbation found{PartialValues(count_)};
        for (std::size_t at = 0; at < count_; ++at) {
            if (store_.size(at) == 1) {
                found.values[at] = store_.domain(at).min();
                ++found.assigned;
                found.distance += search_.old[at] && search_.old[at] != found.values[at] ? 1 : 0;
            }
        }
        if (is_better(found.assigned, found.distance) &&
            (found.assigned < count_ || search_.is_solution(found.values))) {
            best_ = std::move(found);
        }
    }

    void descend() {
        if (!is_better(count_ - lock_count_, forced_changes())) {
            return;
        }
        std::optional<std::size_t> chosen;
        std::uint64_t least = UINT64_MAX;
        for (std::size_t at = 0; at < count_; ++at) {
            if (const std::uint64_t size = store_.size(at);
                size > 1 && size < least && !locked_[at] && !is_spent(at)) {
                chosen = at;
                least = size;
            }
        }
        if (chosen) {
            stack_.push_back(choice_on(*chosen));
        } else {
            record();
        }
    }

    [[nodiscard]] Choice choice_on(std::size_t variable) {
        Choice choice{variable, {}, store_.domain(variable)};
        if (const auto old = search_.old[variable]; old && choice.rest.contains(*old)) {
            choice.preferred = {*old};
            choice.rest = choice.rest - RangeSet{{*old, *old}};
        }
        if (!search_.budget) {
            return choice;
        }
        // Each value is propagated, to see how many changes it forces.
        std::vector<std::pair<std::size_t, std::int64_t>> ranked;
        const std::size_t before = forced_changes();
        while (ranked.size() < most_values_ranked && !search_.stopped()) {
            const std::optional<std::int64_t> value = take_value(choice);
            if (!value) {
                break;
            }
            if (store_.assign(variable, *value)) {
                ranked.emplace_back(forced_changes() - before, *value);
                store_.undo();
                if (ranked.size() == 1 && ranked[0].first == 0 && value == search_.old[variable]) {
                    choice.preferred = {*value};
                    return choice;
                }
            }
        }
        std::ranges::stable_sort(ranked, {}, [](const auto& each) { return each.first; });
        for (const auto& [changes, value] : ranked) {
            choice.preferred.push_back(value);
        }
        std::ranges::reverse(choice.preferred);
        return choice;
    }

    static std::optional<std::int64_t> take_value(Choice& choice) {
        if (!choice.preferred.empty()) {
            const std::int64_t value = choice.preferred.back();
            choice.preferred.pop_back();
            return value;
        }
        if (choice.rest.empty()) {
            return std::nullopt;
        }
        const Range least{choice.rest.min(), choice.rest.min()};
        choice.rest.subtract({&least, 1});
        return least.low;
    }

    [[nodiscard]] std::optional<std::int64_t> next_value(Choice& choice) const {
        return is_spent(choice.variable) || !is_better(count_ - lock_count_, forced_changes())
                   ? std::nullopt
                   : take_value(choice);
    }

    StepPropagation& store_;
    const PerturbationSearch& search_;
    std::optional<Perturbation>& best_;
    std::size_t count_;
    std::vector<bool> locked_;
    std::size_t lock_count_ = 0;
    std::vector<std::uint64_t> tries_;
    std::vector<Choice> stack_;
};

} // namespace

bool search_perturbation(StepPropagation& propagation, const PerturbationSearch& search,
                         std::optional<Perturbation>& best) {
    return propagation.fails_at_once() ? !search.stopped()
                                       : PerturbationLabeller(propagation, search, best).run();
}

} // namespace cptrace
