// Explains the rejection of a constraint. Tables and Boolean sums may watch each change as it
// is made, and a failure that they find is charged to the constraint that made the change.
#include <cptrace/analyzers/why/slicer.hpp>

namespace cptrace {
namespace {

constexpr std::uint64_t most_values_tried = 64;

} // namespace

void Slicer::explain_rejection(WhyStep failure) {
    if (by_decision(failure) || by_refuter(failure, {})) {
        return add(std::move(failure));
    }
    const ConstraintDeclaration* rejected = model_.catalog().find(failure.constraint);
    std::set<ConstraintId> watchers;
    for (const VariableId variable :
         rejected != nullptr ? rejected->scope : std::vector{failure.decision.variable}) {
        if (!path_.knows(variable) || path_.domains().now[number(variable)].values.size() < 2) {
            continue;
        }
        for (const ConstraintId watcher : model_.watchers(variable)) {
            if (watcher != failure.constraint && by_clash(failure, variable, watcher)) {
                return;
            }
            watchers.insert(watcher);
        }
    }
    watchers.erase(failure.constraint);
    by_scope(failure);
    const auto name_with_ties = [this](ConstraintId id) {
        name(id);
        for (const auto& [boolean, tie] : model_.meaning(id).ties) {
            name(tie);
        }
    };
    if (rejected != nullptr && !watchers.empty()) {
        name_with_ties(failure.constraint);
    }
    for (const ConstraintId watcher : watchers) {
        WhyStep part{.kind = WhyStep::Kind::failure, .constraint = watcher};
        by_scope(part);
        name_with_ties(watcher);
        failure.samples.push_back(watcher);
        failure.premises.insert(failure.premises.end(), part.premises.begin(), part.premises.end());
    }
    add(std::move(failure));
}

/// Looks for the plain case: the rejected constraint takes some values of one variable, and the
/// watcher can do with none of the rest.
bool Slicer::by_clash(const WhyStep& failure, VariableId variable, ConstraintId watcher) {
    const RangeSet& values = path_.domains().now[number(variable)].values;
    const auto removing = [&](ConstraintId by, const RangeSet& gone) {
        WhyStep step = failure;
        step.decision = by == watcher ? Decision{} : step.decision;
        step.kind = path_.knows(step.decision.variable) ? WhyStep::Kind::decision
                                                        : WhyStep::Kind::reduction;
        step.constraint = by;
        step.conclusions = {{variable, gone}};
        return by_decision(step) || by_refuter(step, {}) ? std::optional(step) : std::nullopt;
    };
    if (values.size() > most_values_tried) {
        return false;
    }
    RangeSet taken;
    for (const Range& range : values.ranges()) {
        for (std::uint64_t step = 0; step < count_values({&range, 1}); ++step) {
            const std::int64_t value = range.low + static_cast<std::int64_t>(step);
            const RangeSet one{{value, value}};
            taken.add(removing(failure.constraint, one) ? one.ranges() : Ranges());
        }
    }
    if (taken.empty() || taken == values) {
        return false;
    }
    std::optional<WhyStep> first = removing(failure.constraint, taken);
    std::optional<WhyStep> second = removing(watcher, values - taken);
    if (!first || !second) {
        return false;
    }
    const RangeSet& declared = model_.catalog().find(variable)->domain.values;
    second->kind = WhyStep::Kind::failure;
    second->premises.push_back({variable, declared - second->conclusions.front().gone});
    second->conclusions.clear();
    add(std::move(*second));
    add(std::move(*first));
    return true;
}

} // namespace cptrace
