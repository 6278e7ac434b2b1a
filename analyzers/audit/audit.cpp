#include <cptrace/analyzers/audit/audit.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/rules.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace cptrace {
namespace {

using audit::Definition;
using audit::Truth;

/// A constraint's first fixpoints are all searched for missed pruning, and then ever fewer.
constexpr std::uint64_t fixpoints_all_searched = 8;
constexpr std::uint64_t most_values_searched = 256;
constexpr std::uint64_t longest_rest = 4096;

double log_of_tuples(const AuditFinding& finding) {
    double sum = 0;
    for (const AuditFinding::Operand& operand : finding.operands) {
        sum += std::log(static_cast<double>(operand.domain.size()));
    }
    return sum;
}

audit::Box::Side side_of(const RangeSet& values) {
    return {{values.min(), values.max()}, values.ranges().size() > 1 ? &values : nullptr};
}

/// The values whose support is asked for. Of a large domain, only the bounds.
std::vector<std::int64_t> values_to_search(const RangeSet& domain, Consistency consistency) {
    if (consistency == Consistency::bounds || domain.size() > most_values_searched) {
        return {domain.min(), domain.max()};
    }
    std::vector<std::int64_t> values;
    for (const Range& range : domain.ranges()) {
        for (std::uint64_t step = 0; step < count_values({&range, 1}); ++step) {
            values.push_back(range.low + static_cast<std::int64_t>(step));
        }
    }
    return values;
}

} // namespace

std::string_view name(AuditKind kind) {
    constexpr std::array names{"supported-value-removed", "non-solution-accepted",
                               "false-entailment", "false-rejection", "missed-pruning"};
    return names.at(number(kind));
}

Audit::Audit(const Source& source, const ConstraintArguments* arguments,
             const AuditOptions& options)
    : catalog_(source.catalog()), options_(options),
      at_fixpoints_(profile_named(source.header().profile).value_or(SolverProfile::generic) !=
                    SolverProfile::generic),
      misplaces_rejections_(misplaces_rejections(
          profile_named(source.header().profile).value_or(SolverProfile::generic))),
      state_(catalog_,
             source.header().depth_first || !source.header().ports.contains(Port::back_to)),
      dictionary_(catalog_, arguments), result_{options.consistency} {
    if (!whole_ports(source.header()).contains(Port::reduce) &&
        source.header().ports.contains(Port::reduce)) {
        throw Error("the trace was filtered at its source, so its domains are not the solver's. "
                    "Record it again with no filter.");
    }
}

void Audit::consume(const EventBatch& batch) {
    histories_.resize(catalog_.constraints.size());
    unknown_.resize(catalog_.constraints.size());
    event_ = batch.first_event;
    for (const Event& event : batch.events) {
        if (satisfied()) {
            return;
        }
        if (event.port != Port::reduce) {
            running_.end();
        }
        examine(batch, event);
        state_.apply(batch, event);
        if (event.port == Port::reduce) {
            follow_reduction(event.variable);
        }
        ++event_;
    }
}

void Audit::examine(const EventBatch& batch, const Event& event) {
    const bool known = event.subject < catalog_.constraints.size();
    switch (event.port) {
    case Port::reduce:
        return known ? check_reduction(event, batch.values(event)) : void();
    case Port::reject:
        accepted_.clear();
        return known ? check_rejection(event.constraint()) : void();
    case Port::suspend:
    case Port::entail:
        return known ? check_rest(event) : void();
    case Port::choice_point:
        return at_fixpoints_ ? check_fixpoint() : void();
    case Port::solution:
        return check_solution();
    case Port::failure:
    case Port::back_to:
    case Port::restart:
    case Port::remove:
        return accepted_.clear();
    case Port::level:
        result_.level_dropped_at = event_;
        return;
    default:
        return;
    }
}

/// Puts the constraint's domains in the box. Null if it is unknown, or one of them is empty.
const Definition* Audit::load(ConstraintId id) {
    const Definition* const definition = dictionary_.find(id);
    if (definition == nullptr) {
        return nullptr;
    }
    running_.end();
    result_.work += definition->variables.size();
    box_.sides.clear();
    for (const VariableId variable : definition->variables) {
        if (!state_.declared(variable) || state_.domain(variable).values.empty()) {
            return nullptr;
        }
        box_.sides.push_back(side_of(state_.domain(variable).values));
    }
    return definition;
}

/// Null if the step is skipped.
const Definition* Audit::begin_step(ConstraintId id) {
    if (dictionary_.find(id) == nullptr) {
        ++unknown_[number(id)];
        return nullptr;
    }
    if (std::uint64_t& rest = histories_[number(id)].rest; rest > 0) {
        --rest;
        ++result_.too_large;
        return nullptr;
    }
    const Definition* const definition = dictionary_.find(id);
    // Any test but that of a sum reads every variable at every step.
    if (!definition->sum && definition->variables.size() > options_.effort) {
        ++result_.too_large;
        return nullptr;
    }
    return running_.follows(definition) ? definition : load(id);
}

audit::Witness Audit::search(const Definition& definition, bool of_solution, std::size_t first) {
    if (of_solution && running_.is_refuted_by_sum()) {
        ++result_.work;
        return {Truth::no};
    }
    audit::Witness witness = find_witness(definition, box_, of_solution, options_.effort, first);
    result_.work += witness.work;
    return witness;
}

/// The step is wrong if the box has a solution or, for an entailment, if it has a non-solution.
void Audit::decide_step(AuditKind kind, ConstraintId id, const Definition& definition,
                        std::size_t target) {
    const audit::Witness witness = search(definition, kind != AuditKind::false_entailment, target);
    History& history = histories_[number(id)];
    if (witness.exists == Truth::maybe) {
        ++result_.too_large;
        history.rest = history.next_rest;
        history.next_rest = std::min(2 * history.next_rest + 1, longest_rest);
        return;
    }
    history.next_rest -= std::min<std::uint64_t>(history.next_rest, 1 + history.next_rest / 64);
    if (witness.exists == Truth::yes && kind == AuditKind::false_rejection &&
        misplaces_rejections_ && dictionary_.is_overheard(id)) {
        ++result_.unattributed;
        return;
    }
    ++result_.checked;
    if (witness.exists == Truth::yes) {
        AuditFinding finding = describe(kind, id, definition, witness.tuple);
        if (kind == AuditKind::supported_value_removed) {
            finding.variable = definition.variables[target];
            finding.value = witness.tuple[target];
        }
        add(std::move(finding));
    }
}

void Audit::check_reduction(const Event& event, Ranges values) {
    const Definition* const definition = begin_step(event.constraint());
    if (definition == nullptr || !state_.declared(event.variable)) {
        return;
    }
    const RangeSet& domain = state_.domain(event.variable).values;
    const RangeSet removed = RangeSet(std::vector(values.begin(), values.end())) & domain;
    // Some solvers show a failure by emptying a domain.
    if (removed == domain) {
        return decide_step(AuditKind::false_rejection, event.constraint(), *definition);
    }
    if (!running_.follows(definition)) {
        running_.begin(*definition, box_);
    }
    const std::optional<std::size_t> target = running_.position_of(event.variable);
    if (!target) {
        ++unknown_[event.subject];
    } else if (!removed.empty()) {
        running_.set_side(*target, side_of(removed));
        decide_step(AuditKind::supported_value_removed, event.constraint(), *definition, *target);
    }
}

void Audit::follow_reduction(VariableId variable) {
    if (const std::optional<std::size_t> position = running_.position_of(variable)) {
        const RangeSet& domain = state_.domain(variable).values;
        domain.empty() ? running_.end() : running_.set_side(*position, side_of(domain));
    }
}

void Audit::check_rejection(ConstraintId id) {
    if (state_.empty_domains() > 0) {
        return;
    }
    if (const Definition* const definition = begin_step(id)) {
        decide_step(AuditKind::false_rejection, id, *definition);
    }
}

/// A constraint that sleeps on a non-solution may yet be woken, so that waits for the next node.
void Audit::check_rest(const Event& event) {
    const ConstraintId id = event.constraint();
    if (at_fixpoints_ && !std::exchange(histories_[number(id)].has_run, true)) {
        ran_.push_back(id);
    }
    const Definition* definition = dictionary_.find(id);
    const bool fixed =
        definition != nullptr &&
        std::ranges::all_of(definition->variables, [&](VariableId variable) {
            return state_.declared(variable) && state_.domain(variable).values.is_single();
        });
    if (fixed && load(id) != nullptr) {
        result_.checked += event.port == Port::entail ? 1 : 0;
        const audit::Witness witness = find_witness(*definition, box_, false, 0);
        if (witness.exists == Truth::yes) {
            accepted_.push_back(
                describe(AuditKind::non_solution_accepted, id, *definition, witness.tuple));
        }
    } else if (event.port == Port::entail && (definition = begin_step(id)) != nullptr) {
        decide_step(AuditKind::false_entailment, id, *definition);
    }
}

/// This also catches a constraint that was not woken.
void Audit::check_solution() {
    for (std::uint64_t position = 0; position < catalog_.constraints.size(); ++position) {
        const ConstraintId id{position};
        if (state_.constraint(id).status == ConstraintStatus::outside) {
            continue;
        }
        const Definition* const definition = load(id);
        ++(definition == nullptr ? unknown_[position] : result_.checked);
        if (definition != nullptr && definition->test(box_) == Truth::no) {
            const auto earlier = std::ranges::find(accepted_, id, &AuditFinding::constraint);
            add(earlier != accepted_.end()
                    ? *earlier
                    : describe(AuditKind::non_solution_accepted, id, *definition,
                               find_witness(*definition, box_, false, 0).tuple));
        }
    }
    accepted_.clear();
}

void Audit::check_fixpoint() {
    for (AuditFinding& finding : std::exchange(accepted_, {})) {
        add(std::move(finding));
    }
    for (const ConstraintId id : ran_) {
        History& history = histories_[number(id)];
        history.has_run = false;
        const bool due =
            ++history.fixpoints <= fixpoints_all_searched || std::has_single_bit(history.fixpoints);
        if (due && options_.consistency != Consistency::none && history.next_rest == 0 &&
            state_.constraint(id).status == ConstraintStatus::sleeping) {
            if (const Definition* const definition = load(id)) {
                check_pruning(id, *definition);
            }
        }
    }
    ran_.clear();
}

void Audit::check_pruning(ConstraintId id, const Definition& definition) {
    ++result_.pruning_checks;
    for (audit::Box::Side& side : box_.sides) {
        side.values = options_.consistency == Consistency::bounds ? nullptr : side.values;
    }
    if (definition.test(box_) == Truth::yes) {
        return;
    }
    for (std::size_t position = 0; position < box_.sides.size(); ++position) {
        const audit::Box::Side whole = box_.sides[position];
        const RangeSet& domain = state_.domain(definition.variables[position]).values;
        if (domain.is_single()) {
            continue;
        }
        for (const std::int64_t value : values_to_search(domain, options_.consistency)) {
            box_.sides[position] = {{value, value}};
            const Truth supported = search(definition, true).exists;
            if (supported == Truth::no) {
                AuditFinding finding = describe(AuditKind::missed_pruning, id, definition, {});
                finding.variable = definition.variables[position];
                finding.value = value;
                add(std::move(finding));
            }
            if (supported != Truth::yes) {
                return;
            }
        }
        box_.sides[position] = whole;
    }
}

AuditFinding Audit::describe(AuditKind kind, ConstraintId id, const Definition& definition,
                             std::span<const std::int64_t> tuple) const {
    AuditFinding finding{kind, id, 1, event_, event_};
    for (const VariableId variable : definition.variables) {
        const std::size_t position = finding.operands.size();
        finding.operands.push_back({variable, state_.domain(variable).values,
                                    tuple.empty() ? std::nullopt : std::optional(tuple[position])});
    }
    return finding;
}

void Audit::add(AuditFinding finding) {
    const auto [entry, added] = findings_.try_emplace({finding.constraint, finding.kind}, finding);
    AuditFinding& kept = entry->second;
    if (added) {
        return;
    }
    finding.count = ++kept.count;
    finding.first_event = kept.first_event;
    if (log_of_tuples(finding) < log_of_tuples(kept)) {
        kept = std::move(finding);
    }
}

AuditResult Audit::result() const {
    AuditResult result = result_;
    for (const auto& [key, finding] : findings_) {
        (finding.kind == AuditKind::missed_pruning ? result.missed : result.violations)
            .push_back(finding);
    }
    std::ranges::stable_sort(result.violations, {}, &AuditFinding::first_event);
    std::ranges::stable_sort(result.missed, std::greater(), &AuditFinding::count);
    for (std::size_t id = 0; id < unknown_.size(); ++id) {
        if (unknown_[id] > 0) {
            result.unknown[catalog_.constraints[id].kind] += unknown_[id];
        }
    }
    return result;
}

} // namespace cptrace
