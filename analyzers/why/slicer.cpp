#include <cptrace/analyzers/why/slicer.hpp>

#include <cptrace/schema/state.hpp>

#include <algorithm>

namespace cptrace {
namespace {

Fact common(const Fact& a, const Fact& b) {
    return {a.variable, a.gone & b.gone, a.required & b.required};
}

/// What a decision says of its variable, whatever the domain.
Fact stated_by(const Decision& decision) {
    const RangeSet value{{decision.value, decision.value}};
    const RangeSet up_to{{INT64_MIN, decision.value}};
    const RangeSet from{{decision.value, INT64_MAX}};
    const std::array gone{~value, value, from, ~up_to, up_to, ~from, RangeSet(), value};
    return {decision.variable, gone.at(number(decision.relation)),
            decision.relation == Relation::includes ? value : RangeSet()};
}

/// One fact for each variable, in the order of their first mention.
void merge_by_variable(std::vector<Fact>& facts) {
    std::unordered_map<VariableId, std::size_t> positions;
    std::vector<Fact> merged;
    for (Fact& fact : facts) {
        if (fact.empty()) {
            continue;
        }
        const auto [entry, added] = positions.try_emplace(fact.variable, merged.size());
        if (added) {
            merged.push_back(std::move(fact));
        } else {
            merged[entry->second].gone.add(fact.gone.ranges());
            merged[entry->second].required.add(fact.required.ranges());
        }
    }
    facts = std::move(merged);
}

} // namespace

Slicer::Slicer(const PathLog& log, ModelKnowledge& model, OnStep on_step)
    : model_(model), path_(log, model.catalog()), on_step_(std::move(on_step)),
      needed_(model.catalog().variables.size()) {}

void Slicer::explain(const Fact& fact) {
    for (const ConstraintId merger : model_.mergers(fact.variable)) {
        name(merger);
    }
    need(fact);
    walk();
}

void Slicer::explain_post(ConstraintId id) {
    name(id);
    walk();
}

bool Slicer::explain_failure() {
    const Catalog& catalog = model_.catalog();
    std::size_t end = path_.position();
    WhyStep failure{WhyStep::Kind::failure, end > 0 ? path_.at(end - 1).number : 0};
    if (end > 0 && node_ports.contains(path_.at(end - 1).event.port)) {
        failure.node = node_ = path_.at(--end).event.node();
    }
    for (std::uint32_t id = 0; id < catalog.variables.size(); ++id) {
        if (is_empty(catalog.variables[id], path_.domains().now[id])) {
            failure.conclusions = {path_.lost(VariableId{id})};
            add(std::move(failure));
            explain(path_.lost(VariableId{id}));
            return true;
        }
    }
    for (; end > 0 && !node_ports.contains(path_.at(end - 1).event.port); --end) {
        if (path_.at(end - 1).event.port == Port::reject) {
            path_.rewind_to(end);
            explain_run(end - 1, end, true);
            walk();
            return true;
        }
    }
    add(std::move(failure));
    for (const ConstraintId id : path_.store()) {
        name(id);
    }
    return false;
}

void Slicer::walk() {
    while (path_.position() > 0) {
        const std::size_t last = path_.position() - 1;
        const Event& event = path_.at(last).event;
        if (event.port == Port::reduce) {
            explain_run(last, last + 1, false);
        } else {
            node_ = node_ports.contains(event.port) ? event.node() : node_;
            if (event.port == Port::post && named_.contains(event.constraint())) {
                explain_derivation(last);
            }
            path_.rewind_to(last);
        }
    }
}

void Slicer::explain_derivation(std::size_t position) {
    const auto members = path_.explanation(position);
    if (members.empty()) {
        return;
    }
    used_solver_ = true;
    const ConstraintId id = path_.at(position).event.constraint();
    derived_.insert(id);
    for (const ConstraintId member : members) {
        name(member);
    }
    add({.kind = WhyStep::Kind::derivation,
         .event = path_.at(position).number,
         .node = node_,
         .constraint = members.front(),
         .samples = {members.begin() + 1, members.end()},
         .derived = id});
}

/// A solver may report the reductions of one run in any order, so the premises of each are taken
/// from the domains before them all.
void Slicer::explain_run(std::size_t first, std::size_t end, bool rejected) {
    const ConstraintId id = path_.at(first).event.constraint();
    while (first > 0 && path_.at(first - 1).event.port == Port::reduce &&
           path_.at(first - 1).event.constraint() == id && path_.explanation(first).empty()) {
        --first;
    }
    path_.rewind_to(first);
    const PathDecision* decision = path_.decision(id);
    WhyStep rest{.node = node_, .constraint = id};
    rest.kind = decision != nullptr ? WhyStep::Kind::decision : WhyStep::Kind::reduction;
    rest.decision = decision != nullptr ? decision->decision : Decision{};
    if (rejected) {
        WhyStep step = rest;
        step.kind = WhyStep::Kind::failure;
        step.event = path_.at(end - 1).number;
        return explain_rejection(std::move(step));
    }
    for (std::size_t position = end; position-- > first;) {
        const Fact taken = path_.taken(position);
        Fact wanted = taken.empty() ? taken : common(taken, needed_[number(taken.variable)]);
        if (wanted.empty()) {
            continue;
        }
        WhyStep step{rest.kind, path_.at(position).number, node_, id, rest.decision, {wanted}};
        if (by_decision(step) || by_solver(step, position) ||
            by_refuter(step, path_.domains().now[number(taken.variable)].values - taken.gone)) {
            add(std::move(step));
        } else {
            rest.event = step.event;
            rest.conclusions.insert(rest.conclusions.begin(), std::move(wanted));
        }
    }
    if (!rest.conclusions.empty()) {
        by_scope(rest);
        add(std::move(rest));
    }
}

/// A decision needs no premise for what it says, and accounts for all of that at once.
bool Slicer::by_decision(WhyStep& step) const {
    if (!path_.knows(step.decision.variable)) {
        return false;
    }
    const Fact stated = stated_by(step.decision);
    const Domain& declared = model_.catalog().find(stated.variable)->domain;
    if (step.kind != WhyStep::Kind::failure) {
        Fact& wanted = step.conclusions.front();
        if (wanted.variable != stated.variable || !stated.gone.includes(wanted.gone.ranges()) ||
            !stated.required.includes(wanted.required.ranges())) {
            return false;
        }
        wanted = {stated.variable, stated.gone & declared.values, stated.required};
        return true;
    }
    const Domain& now = path_.domains().now[number(stated.variable)];
    if (step.decision.relation >= Relation::includes ||
        !stated.gone.includes(now.values.ranges())) {
        return false;
    }
    step.premises = {{stated.variable, declared.values - stated.gone}};
    return true;
}

/// The premises are the earlier removals whose explanations are part of this one.
bool Slicer::by_solver(WhyStep& step, std::size_t position) {
    const auto members = path_.explanation(position);
    const ConstraintDeclaration* constraint = model_.catalog().find(step.constraint);
    if (members.empty()) {
        return false;
    }
    used_solver_ = true;
    for (const ConstraintId member : members) {
        name(member);
    }
    for (const VariableId id :
         constraint != nullptr ? constraint->scope : std::vector<VariableId>()) {
        Fact lost = path_.lost(id);
        for (std::size_t after = lost.empty() ? 0 : path_.domains().changed_at[number(id)];
             after > 0 && !lost.empty(); after = path_.earlier_change(after - 1)) {
            const Fact taken = common(path_.taken(after - 1), lost);
            lost = {id, lost.gone - taken.gone, lost.required - taken.required};
            const auto own = path_.explanation(after - 1);
            const std::array alone{path_.at(after - 1).event.constraint()};
            const std::span part = own.empty() ? std::span<const ConstraintId>(alone) : own;
            if ((!own.empty() || is_decision(alone[0])) &&
                std::includes(members.begin(), members.end(), part.begin(), part.end())) {
                step.premises.push_back(taken);
            }
        }
    }
    return true;
}

/// `left` is what the reduction left. Values below it, above it and inside it go for different
/// reasons.
bool Slicer::by_refuter(WhyStep& step, const RangeSet& left) {
    if (model_.catalog().find(step.constraint) == nullptr) {
        return false;
    }
    const ModelKnowledge::Meaning& meaning = model_.meaning(step.constraint);
    const auto& variables = meaning.variables;
    Fact wanted = step.conclusions.empty() ? Fact{} : step.conclusions.front();
    const bool failing = step.conclusions.empty();
    if (!meaning.refuter || !wanted.required.empty() ||
        (!failing && std::count(variables.begin(), variables.end(), wanted.variable) != 1) ||
        std::any_of(variables.begin(), variables.end(), [&](VariableId id) {
            return path_.domains().now[number(id)].values.empty() ||
                   model_.catalog().find(id)->domain.values.empty();
        })) {
        return false;
    }
    std::array<RangeSet, 3> parts{wanted.gone};
    if (!left.empty()) {
        parts = {wanted.gone - RangeSet{{left.min(), INT64_MAX}},
                 wanted.gone - RangeSet{{INT64_MIN, left.max()}},
                 wanted.gone & RangeSet{{left.min(), left.max()}}};
    }
    std::vector<Fact> premises;
    for (const RangeSet& part : parts) {
        if (failing ? &part != parts.data() : part.empty()) {
            continue;
        }
        Refutation refutation(path_.domains(), {wanted.variable, part}, &part == &parts.back());
        if (!meaning.refuter(refutation)) {
            return false;
        }
        premises.insert(premises.end(), refutation.premises.begin(), refutation.premises.end());
        wanted.gone.add(refutation.also_refuted.ranges());
    }
    if (!failing) {
        wanted.gone.intersect(model_.catalog().find(wanted.variable)->domain.values.ranges());
        step.conclusions = {std::move(wanted)};
    }
    step.premises = std::move(premises);
    return true;
}

void Slicer::by_scope(WhyStep& step) {
    const ConstraintDeclaration* constraint = model_.catalog().find(step.constraint);
    std::vector<VariableId> scope =
        constraint != nullptr ? constraint->scope : std::vector{step.decision.variable};
    // A step of a constraint that does not declare its variables may rest on any.
    const bool unknown = constraint != nullptr ? scope.empty() && (!step.conclusions.empty() ||
                                                                   constraint->kind.empty())
                                               : !path_.knows(step.decision.variable);
    if (unknown && step.kind != WhyStep::Kind::decision) {
        for (std::uint32_t id = 0; id < needed_.size(); ++id) {
            scope.push_back(VariableId{id});
        }
    }
    for (const Fact& conclusion : step.conclusions) {
        scope.push_back(conclusion.variable);
    }
    std::set<VariableId> seen;
    for (std::size_t next = 0; next < scope.size(); ++next) {
        if (!path_.knows(scope[next]) || !seen.insert(scope[next]).second) {
            continue;
        }
        step.premises.push_back(path_.lost(scope[next]));
        for (const ConstraintId sizer : model_.sizers(scope[next])) {
            name(sizer);
            const std::vector<VariableId>& more = model_.catalog().find(sizer)->scope;
            scope.insert(scope.end(), more.begin(), more.end());
        }
    }
}

void Slicer::add(WhyStep step) {
    merge_by_variable(step.premises);
    for (const Fact& conclusion : step.conclusions) {
        Fact& needed = needed_[number(conclusion.variable)];
        needed.gone.subtract(conclusion.gone.ranges());
        needed.required.subtract(conclusion.required.ranges());
    }
    for (const Fact& premise : step.premises) {
        need(premise);
    }
    name(step.constraint);
    name_ties(step);
    // A binding says no more than the equation that makes it, whose derivation is a step.
    const bool binds = !step.conclusions.empty() && step.premises.empty() &&
                       model_.catalog().find(step.conclusions[0].variable)->takes_terms();
    if (on_step_ && !binds) {
        on_step_(std::move(step));
    }
}

void Slicer::need(const Fact& fact) {
    Fact& needed = needed_[number(fact.variable)];
    needed.gone.add(fact.gone.ranges());
    needed.required.add(fact.required.ranges());
}

/// A Boolean that a step speaks of, or that is fixed from the start, counts through its tie.
void Slicer::name_ties(const WhyStep& step) {
    if (model_.catalog().find(step.constraint) == nullptr) {
        return;
    }
    const auto& ties = model_.meaning(step.constraint).ties;
    std::set<VariableId> mentioned;
    for (const std::vector<Fact>* facts : {&step.premises, &step.conclusions}) {
        for (std::size_t i = 0; i < facts->size() && !ties.empty(); ++i) {
            mentioned.insert((*facts)[i].variable);
        }
    }
    const auto is_plain = [this](VariableId id) {
        return model_.catalog().find(id)->domain.values == RangeSet{{0, 1}};
    };
    for (const auto& [boolean, tie] : ties) {
        const std::vector<VariableId>& both = model_.catalog().find(tie)->scope;
        if (mentioned.contains(boolean) || !std::all_of(both.begin(), both.end(), is_plain)) {
            name(tie);
        }
    }
}

/// Also names the equalities behind its variables.
void Slicer::name(ConstraintId id) {
    if (id == ConstraintId::none || !named_.insert(id).second) {
        return;
    }
    const ConstraintDeclaration* constraint = model_.catalog().find(id);
    const PathDecision* decision = path_.decision(id);
    std::vector<VariableId> scope;
    if (constraint != nullptr) {
        scope = constraint->scope;
    } else if (decision != nullptr) {
        scope = {decision->decision.variable};
    }
    for (const VariableId variable : scope) {
        if (path_.knows(variable)) {
            const auto mergers = model_.mergers(variable);
            named_.insert(mergers.begin(), mergers.end());
        }
    }
}

} // namespace cptrace
