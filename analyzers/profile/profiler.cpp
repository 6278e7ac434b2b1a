#include <cptrace/analyzers/profile/profiler.hpp>

#include <cptrace/analyzers/profile/line_costs.hpp>
#include <cptrace/analyzers/profile/rows.hpp>
#include <cptrace/schema/outside_solver.hpp>

#include <utility>

namespace cptrace {

Cost& Cost::operator+=(const Cost& other) {
    seconds += other.seconds;
    wakeup_seconds += other.wakeup_seconds;
    wakeups += other.wakeups;
    useful_wakeups += other.useful_wakeups;
    reductions += other.reductions;
    values_removed = saturating_add(values_removed, other.values_removed);
    failures += other.failures;
    firings += other.firings;
    copying_seconds += other.copying_seconds;
    conflict_steps += other.conflict_steps;
    return *this;
}

Profiler::Profiler(const Source& source, Grouping by) : source_(source) {
    const PortSet ports = source.header().ports;
    profile_.by = by;
    profile_.has_time = source.header().sampled;
    profile_.has_counts = ports.contains(Port::awake) || ports.contains(Port::reduce);
    profile_.has_copying = std::ranges::count(source.header().options, copying_by_constraint) > 0;
    profile_.compilation = CompileProfile::of(source.header());
    profile_.unreported = unreported(source.header());
    if (has_analyses(source.header())) {
        profile_.learning.emplace();
    }
    profile_.lacks_analyses = !profile_.learning && ports.contains(Port::nogood);
    if (by == Grouping::variable) {
        variables_.emplace(source.catalog());
    }
}

PortSet Profiler::needs() const {
    if (variables_) {
        return {Port::new_variable, Port::reduce};
    }
    if (profile_.has_counts) {
        return {};
    }
    return profile_.has_time || !profile_.unreported.empty() ? PortSet{Port::new_constraint}
                                                             : PortSet{Port::awake, Port::reduce};
}

void Profiler::consume(const EventBatch& batch) {
    const Catalog& catalog = source_.catalog();
    for (std::size_t id = accounts_.size(); id < catalog.constraints.size(); ++id) {
        has_rules_ = has_rules_ || catalog.constraints[id].is_rule();
    }
    accounts_.resize(catalog.constraints.size());
    while (countable_.size() < catalog.variables.size()) {
        const VariableDeclaration& variable = catalog.variables[countable_.size()];
        countable_.push_back(variable.type != VariableType::real && !variable.takes_terms() ? 1
                                                                                            : 0);
    }
    count(batch);
    if (profile_.learning) {
        count_analyses(batch, *profile_.learning);
    }
    for (const Sample& sample : batch.samples) {
        charge(sample);
    }
    if (variables_) {
        variables_->consume(batch);
    }
}

void Profiler::count(const EventBatch& batch) {
    for (const Event& event : batch.events) {
        if (event.port == Port::awake) {
            Account& own = account(event);
            ++own.cost.wakeups;
            own.idle = true;
        } else if (event.port == Port::reduce) {
            Account& own = account(event);
            ++own.cost.reductions;
            own.cost.useful_wakeups += std::exchange(own.idle, false) ? 1 : 0;
            if (number(event.variable) >= countable_.size() ||
                countable_[number(event.variable)] != 0) {
                own.cost.values_removed =
                    saturating_add(own.cost.values_removed, count_values(batch.values(event)));
            }
        } else if (event.port == Port::reject) {
            Account& own = account(event);
            ++own.cost.failures;
            own.cost.useful_wakeups += std::exchange(own.idle, false) ? 1 : 0;
        } else if (event.port == Port::suspend && (has_rules_ || event.extra != 0)) {
            count_suspension(event, batch.extra(event));
        } else if (event.port == Port::post) {
            account(event).idle = false;
        } else if (event.port == Port::level && event.level() != Level::full) {
            profile_.counts_partial = true;
            counted_until_ = batch.first_event + (&event - batch.events.data());
        }
    }
}

void Profiler::count_analyses(const EventBatch& batch, Learning& learning) {
    for (const Event& event : batch.events) {
        const std::optional<ConflictAnalysis> analysis = analysis_in(batch, event);
        if (!analysis) {
            continue;
        }
        ++learning.conflicts;
        learning.unknown_steps += analysis->unknown_steps;
        learning.nogood_steps += analysis->nogood_steps;
        learning.domain_steps += analysis->domain_steps;
        for (const auto& [constraints, steps] : analysis->causes) {
            bool is_one_line = true;
            for (const ConstraintId id : constraints) {
                is_one_line = is_one_line && lines_.of(id) == lines_.of(constraints[0]);
                account({.subject = number(id)}).cost.conflict_steps +=
                    static_cast<double>(steps) / static_cast<double>(constraints.size());
            }
            (is_one_line ? learning.exact_steps : learning.shared_steps) += steps;
        }
    }
}

/// A firing is of use to the rule, and to the constraint whose waking led to it.
void Profiler::count_suspension(const Event& event, const Extra* firing) {
    const auto credit = [](Account& each) {
        each.cost.useful_wakeups += std::exchange(each.idle, false) ? 1 : 0;
    };
    Account& own = account(event);
    if (firing == nullptr || firing->constraints.empty()) {
        own.idle = false;
        return;
    }
    ++own.cost.firings;
    credit(own);
    for (const ConstraintId head : firing->constraints) {
        credit(account({.subject = number(head)}));
    }
}

void Profiler::charge(const Sample& sample) {
    const double seconds = static_cast<double>(sample.microseconds) / 1e6;
    ++profile_.samples;
    profile_.squared_seconds += sample.activity == Activity::tracing ? 0 : seconds * seconds;
    profile_.completion_seconds += sample.activity == Activity::completion ? seconds : 0;
    if (sample.activity == Activity::tracing) {
        profile_.tracing_seconds += seconds;
    } else if (sample.activity == Activity::copying) {
        profile_.copying_seconds += seconds;
        if (profile_.has_copying && number(sample.constraint) < accounts_.size()) {
            accounts_[number(sample.constraint)].cost.copying_seconds += seconds;
        }
    } else if (number(sample.constraint) < accounts_.size()) {
        Cost& cost = accounts_[number(sample.constraint)].cost;
        cost.seconds += seconds;
        if (sample.activity == Activity::propagation && sample.event <= counted_until_) {
            cost.wakeup_seconds += seconds;
        }
    } else {
        profile_.search_seconds += seconds;
    }
}

void Profiler::add(const Profiler& later) {
    accounts_.resize(std::max(accounts_.size(), later.accounts_.size()));
    for (std::size_t id = 0; id < later.accounts_.size(); ++id) {
        accounts_[id].cost += later.accounts_[id].cost;
    }
    decisions_.cost += later.decisions_.cost;
    profile_.samples += later.profile_.samples;
    for (const auto seconds :
         {&Profile::search_seconds, &Profile::copying_seconds, &Profile::tracing_seconds,
          &Profile::completion_seconds, &Profile::squared_seconds}) {
        profile_.*seconds += later.profile_.*seconds;
    }
}

std::vector<Cost> Profiler::constraint_costs() const {
    std::vector<Cost> costs;
    costs.reserve(accounts_.size());
    for (const Account& account : accounts_) {
        costs.push_back(account.cost);
    }
    return costs;
}

Profile Profiler::result(Grouping by) const {
    Profile profile = profile_;
    profile.by = by;
    const std::vector<Cost> costs = constraint_costs();
    for (const Cost& cost : costs) {
        profile.constraints += cost;
    }
    profile.decisions = decisions_.cost;
    profile.rows = make_rows(source_.catalog(), by,
                             by == Grouping::variable ? variables_.value().result(costs) : costs);
    for (ProfileRow& row : profile.rows) {
        row.time_share = profile.share(row.cost.seconds);
    }
    if (!profile.unreported.empty()) {
        std::ranges::stable_sort(profile.rows, std::greater(), [](const ProfileRow& row) {
            return std::pair(row.cost.conflict_steps, row.constraints);
        });
    }
    profile.has_copying = profile.has_copying && by != Grouping::variable;
    if (by == Grouping::line) {
        add_line_costs(profile, source_.catalog());
    }
    return profile;
}

} // namespace cptrace
