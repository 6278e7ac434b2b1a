#include <cptrace/solvers/reference/search/brancher.hpp>

#include <numeric>

namespace cptrace::reference {
namespace {

constexpr double weight_decay = 0.99;
constexpr double greatest_increment = 1e100;

} // namespace

Choice::Choice(Var x, const Store& store, Reason reason)
    : kind_(Kind::each_value), next_{x, Relation::equal, store.min(x), reason},
      left_(store.size(x)) {}

Choice::Choice(std::vector<Var> variables, Value value, Reason reason)
    : kind_(Kind::each_variable), next_{Var::none, Relation::equal, value, reason},
      left_(variables.size()), variables_(std::move(variables)) {}

Branch Choice::take(const Store& store) {
    Branch branch = next_;
    if (kind_ == Kind::two_ways) {
        next_ = branch.negated();
    } else if (kind_ == Kind::each_value) {
        branch.value = store.at_least(branch.variable, branch.value);
        next_.value = branch.value + 1;
    } else {
        branch.variable = variables_[variables_.size() - left_];
    }
    --left_;
    return branch;
}

Brancher::Brancher(Solver& solver, const SearchPlan& plan)
    : solver_(solver), store_(solver.store()), phases_(plan.phases), random_(plan.seed) {
    if (plan.goal != Goal::satisfy) {
        phases_.push_back({{plan.objective},
                           VariableOrder::input_order,
                           plan.goal == Goal::minimize ? ValueOrder::min : ValueOrder::max,
                           Reason::default_search});
    }
    completion_ = phases_.size();
    Phase& rest = phases_.emplace_back(
        Phase{.variable_order = VariableOrder::dom_w_deg, .reason = Reason::default_search});
    for (std::uint32_t x = 0; x < store_.variables(); ++x) {
        rest.variables.push_back(Var{x});
        weights_.push_back(solver.degree(Var{x}));
    }
    done_.resize(phases_.size());
}

std::optional<Choice> Brancher::choose() {
    for (; phase_ < phases_.size(); solver_.set(phase_, phase_ + 1)) {
        const Phase& phase = phases_[phase_];
        const std::span<const Var> all = phase.variables;
        const auto open = std::ranges::find_if_not(all.subspan(done_[phase_]),
                                                   [&](Var x) { return store_.fixed(x); });
        if (open != all.end()) {
            solver_.set(done_[phase_], open - all.begin());
            Choice choice = phase.durations.empty()
                                ? split(pick({open, all.end()}, phase.variable_order), phase)
                                : earliest_start(phase);
            choice.completes = phase_ >= completion_;
            return choice;
        }
    }
    return std::nullopt;
}

Var Brancher::pick(std::span<const Var> variables, VariableOrder order) {
    Var best = variables.front();
    if (order == VariableOrder::input_order) {
        return best;
    }
    double best_rank = rank(best, order);
    for (const Var x : variables.subspan(1)) {
        if (store_.fixed(x)) {
            continue;
        }
        if (const double own = rank(x, order); own < best_rank) {
            best = x;
            best_rank = own;
        }
    }
    return best;
}

double Brancher::rank(Var x, VariableOrder order) {
    const auto size = [&] { return static_cast<double>(store_.size(x)); };
    switch (order) {
    case VariableOrder::first_fail:
        return size();
    case VariableOrder::anti_first_fail:
        return -size();
    case VariableOrder::smallest:
        return static_cast<double>(store_.min(x));
    case VariableOrder::largest:
        return -static_cast<double>(store_.max(x));
    case VariableOrder::occurrence:
        return -static_cast<double>(solver_.degree(x));
    case VariableOrder::most_constrained:
        return size() + 1 / (2.0 + solver_.degree(x));
    case VariableOrder::max_regret:
        return static_cast<double>(Wide{store_.min(x)} - store_.at_least(x, store_.min(x) + 1));
    case VariableOrder::dom_w_deg:
        return -weights_[number(x)] / size();
    default:
        return static_cast<double>(random_());
    }
}

Choice Brancher::split(Var x, const Phase& phase) {
    const auto [low, high] = store_.bounds(x);
    const Value middle = std::midpoint(low, high);
    const auto two_ways = [&](Relation relation, Value value) {
        return Choice({x, relation, value, phase.reason});
    };
    const Relation fixing =
        phase.value_order >= ValueOrder::out_min ? Relation::not_equal : Relation::equal;
    switch (phase.value_order) {
    case ValueOrder::min:
    case ValueOrder::out_min:
        return two_ways(fixing, low);
    case ValueOrder::max:
    case ValueOrder::out_max:
        return two_ways(fixing, high);
    case ValueOrder::median:
    case ValueOrder::out_median:
        return two_ways(fixing, nth_value(x, (store_.size(x) - 1) / 2));
    case ValueOrder::random:
    case ValueOrder::out_random:
        return two_ways(fixing, nth_value(x, random_() % store_.size(x)));
    case ValueOrder::middle: {
        const Value below = store_.at_most(x, middle);
        const Value above = store_.at_least(x, middle + 1);
        return two_ways(fixing, Wide{below} + above >= Wide{low} + high ? below : above);
    }
    case ValueOrder::split:
        return two_ways(Relation::less_equal, middle);
    case ValueOrder::reverse_split:
        return two_ways(Relation::greater, middle);
    case ValueOrder::split_random:
        return two_ways(random_() % 2 == 0 ? Relation::less_equal : Relation::greater, middle);
    case ValueOrder::interval: {
        const Value end = store_.end_of_run(x, low);
        return two_ways(Relation::less_equal, end < high ? end : middle);
    }
    default:
        return {x, store_, phase.reason};
    }
}

Value Brancher::nth_value(Var x, std::uint64_t position) const {
    for (Value low = store_.min(x);;) {
        const Range run{low, store_.end_of_run(x, low)};
        const std::uint64_t length = count_values({&run, 1});
        if (position < length) {
            return static_cast<Value>(Wide{low} + position);
        }
        position -= length;
        low = store_.at_least(x, run.high + 1);
    }
}

Choice Brancher::earliest_start(const Phase& phase) const {
    Value earliest = INT64_MAX;
    std::vector<Var> ready;
    for (const Var start : phase.variables) {
        if (store_.fixed(start) || store_.min(start) > earliest) {
            continue;
        }
        if (std::exchange(earliest, store_.min(start)) > store_.min(start)) {
            ready.clear();
        }
        ready.push_back(start);
    }
    return {std::move(ready), earliest, phase.reason};
}

void Brancher::note_failure() {
    if (solver_.rejected() != Constraint::none) {
        for (const Watch& watch : solver_.watches(solver_.rejected())) {
            weights_[number(watch.variable)] += increment_;
        }
    }
    if ((increment_ /= weight_decay) > greatest_increment) {
        for (double& weight : weights_) {
            weight /= increment_;
        }
        increment_ = 1;
    }
}

bool Brancher::is_complete() const {
    return std::ranges::all_of(phases_, [&](const Phase& phase) {
        Wide work = 0;
        Wide begin = largest_sum;
        Wide end = -largest_sum;
        for (std::size_t i = 0; i < phase.durations.size(); ++i) {
            work += phase.durations[i];
            begin = std::min<Wide>(begin, store_.min(phase.variables[i]));
            end = std::max(end, Wide{store_.max(phase.variables[i])} + phase.durations[i]);
        }
        return end - begin <= work;
    });
}

} // namespace cptrace::reference
