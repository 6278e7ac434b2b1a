#include <cptrace/schema/state.hpp>

#include <algorithm>

namespace cptrace {
namespace {

Range single(std::uint64_t id) {
    return {static_cast<std::int64_t>(id), static_cast<std::int64_t>(id)};
}

} // namespace

void apply_change(Domain& domain, Port port, Change change, Ranges values) {
    const bool requiring = change == Change::require_elements;
    RangeSet& set = requiring ? domain.required : domain.values;
    if ((port == Port::reduce) == requiring) {
        set.add(values);
    } else {
        set.subtract(values);
    }
}

bool is_empty(const VariableDeclaration& variable, const Domain& domain) {
    return variable.type != VariableType::set && variable.type != VariableType::term &&
           domain.values.empty();
}

std::optional<ConstraintStatus> status_after(Port port) {
    switch (port) {
    case Port::post:
    case Port::awake:
        return ConstraintStatus::active;
    case Port::suspend:
        return ConstraintStatus::sleeping;
    case Port::entail:
        return ConstraintStatus::entailed;
    case Port::reject:
        return ConstraintStatus::rejected;
    case Port::remove:
        return ConstraintStatus::outside;
    default:
        return std::nullopt;
    }
}

std::string_view name(ConstraintStatus status) {
    constexpr std::array names{"outside the store", "active", "sleeping", "entailed", "rejected"};
    return names.at(number(status));
}

ObservedState::ObservedState(const Catalog& catalog, bool depth_first)
    : catalog_(catalog), depth_first_(depth_first) {}

void ObservedState::apply(const EventBatch& batch, const Event& event) {
    switch (event.port) {
    case Port::new_variable:
        return declare_variable(event.variable);
    case Port::new_constraint:
        return declare_constraint(event);
    case Port::awake:
        return set_constraint(event.constraint(), {ConstraintStatus::active, true,
                                                   Cause{event.variable, event.solver_events()}});
    case Port::post:
    case Port::suspend:
    case Port::entail:
    case Port::reject:
    case Port::remove:
        return set_constraint(event.constraint(), {*status_after(event.port)});
    case Port::reduce:
    case Port::restore:
        return change_domain(batch, event);
    case Port::schedule:
        if (declared(event.variable)) {
            variable_to_change(event.variable).queued &= ~event.solver_events();
            totals_.head = {event.variable, event.solver_events()};
        }
        return;
    case Port::choice_point:
    case Port::solution:
    case Port::failure:
    case Port::skipped:
        return create_node(event);
    case Port::back_to:
    case Port::restart:
        return go_back(event.node());
    case Port::nogood:
    case Port::annotation:
    case Port::level:
        return;
    }
}

bool ObservedState::declared(ConstraintId id) const {
    if (is_decision(id)) {
        return decisions_.contains(id);
    }
    return number(id) < constraint_declared_.size() && constraint_declared_[number(id)] != 0;
}

bool ObservedState::was_declared(ConstraintId id) const {
    return is_decision(id) ? decision_ids_.contains(single(ordinal(id)).low) : declared(id);
}

bool ObservedState::exists(NodeId id) const {
    return node_ids_.contains(single(number(id)).low);
}

bool ObservedState::on_path(NodeId id) const {
    const auto at = saved_at_.find(id);
    if (at == saved_at_.end()) {
        return false;
    }
    const std::size_t height = saved_[at->second].height;
    return height < path_.size() && path_[height] == at->second;
}

ConstraintState ObservedState::constraint(ConstraintId id) const {
    if (number(id) < constraints_.size()) {
        return constraints_[number(id)].value;
    }
    const auto at = decisions_.find(id);
    return at == decisions_.end() ? ConstraintState{} : at->second.state.value;
}

bool ObservedState::in_scope(ConstraintId id, VariableId variable) const {
    if (number(id) < sorted_scopes_.size()) {
        const auto& scope = sorted_scopes_[number(id)];
        return std::binary_search(scope.begin(), scope.end(), variable);
    }
    const Decision* found = decision(id);
    return found != nullptr && found->variable == variable;
}

const Decision* ObservedState::decision(ConstraintId id) const {
    const auto at = decisions_.find(id);
    return at == decisions_.end() ? nullptr : &at->second.decision;
}

void ObservedState::declare_variable(VariableId id) {
    const VariableDeclaration* variable = catalog_.find(id);
    if (variable == nullptr || declared(id)) {
        return;
    }
    variables_.resize(catalog_.variables.size());
    variable_declared_.resize(catalog_.variables.size());
    variable_declared_[number(id)] = 1;
    variables_[number(id)].value.domain = variable->domain;
    totals_.empty += is_empty(*variable, variable->domain) ? 1 : 0;
}

void ObservedState::declare_constraint(const Event& event) {
    const ConstraintId id = event.constraint();
    if (is_decision(id)) {
        if (!was_declared(id)) {
            const Range range = single(ordinal(id));
            decision_ids_.add({&range, 1});
            decisions_[id].decision = event.decision();
            open_.decisions.push_back(id);
        }
    } else if (const ConstraintDeclaration* declaration = catalog_.find(id)) {
        constraint_declared_.resize(catalog_.constraints.size());
        sorted_scopes_.resize(catalog_.constraints.size());
        constraint_declared_[number(id)] = 1;
        auto& scope = sorted_scopes_[number(id)] = declaration->scope;
        std::sort(scope.begin(), scope.end());
        constraints_.resize(catalog_.constraints.size());
    }
}

void ObservedState::change_domain(const EventBatch& batch, const Event& event) {
    if (!declared(event.variable)) {
        return;
    }
    const VariableDeclaration& declaration = *catalog_.find(event.variable);
    VariableState& variable = variable_to_change(event.variable);
    totals_.empty -= is_empty(declaration, variable.domain) ? 1 : 0;
    apply_change(variable.domain, event.port, event.change(), batch.values(event));
    totals_.empty += is_empty(declaration, variable.domain) ? 1 : 0;
    variable.pending |= event.solver_events();
    variable.queued |= event.solver_events();
}

ObservedState::Stamped<ConstraintState>* ObservedState::slot(ConstraintId id) {
    if (number(id) < constraints_.size()) {
        return &constraints_[number(id)];
    }
    const auto at = decisions_.find(id);
    return at == decisions_.end() ? nullptr : &at->second.state;
}

void ObservedState::set_constraint(ConstraintId id, ConstraintState state) {
    Stamped<ConstraintState>* entry = slot(id);
    if (entry == nullptr) {
        return;
    }
    if (entry->stamp != stamp_) {
        entry->stamp = stamp_;
        open_.constraints.emplace_back(id, entry->value);
    }
    const auto change = [&](ConstraintStatus status) {
        return std::uint64_t{state.status == status} - std::uint64_t{entry->value.status == status};
    };
    totals_.active += change(ConstraintStatus::active);
    totals_.rejected += change(ConstraintStatus::rejected);
    entry->value = state;
}

ObservedState::VariableState& ObservedState::variable_to_change(VariableId id) {
    Stamped<VariableState>& entry = variables_[number(id)];
    if (entry.stamp != stamp_) {
        entry.stamp = stamp_;
        if (open_.variable_count == open_.variables.size()) {
            open_.variables.emplace_back();
        }
        auto& saved = open_.variables[open_.variable_count++];
        saved.first = id;
        saved.second = entry.value;
    }
    return entry.value;
}

void ObservedState::create_node(const Event& event) {
    if (exists(event.node())) {
        return;
    }
    const Range range = single(event.subject);
    node_ids_.add({&range, 1});
    if (event.port == Port::skipped) {
        return;
    }
    current_ = event.node();
    at_leaf_ = event.port != Port::choice_point;
    if (at_leaf_) {
        return;
    }
    const std::size_t position = depth_first_ ? path_.size() : saved_.size();
    if (position == saved_.size()) {
        saved_.emplace_back();
    }
    SavedNode& node = saved_[position];
    node.id = event.node();
    node.parent = path_.empty() ? position : path_.back();
    node.height = path_.size();
    std::swap(node.changes, open_);
    open_.totals = totals_;
    saved_at_[node.id] = position;
    path_.push_back(position);
    ++stamp_;
}

void ObservedState::go_back(NodeId id) {
    const auto found = saved_at_.find(id);
    if (found == saved_at_.end()) {
        return;
    }
    // The first choice point is never undone, so every saved node descends from the path.
    std::vector<std::size_t> to_redo;
    std::size_t meeting = found->second;
    for (; !on_path(saved_[meeting].id); meeting = saved_[meeting].parent) {
        to_redo.push_back(meeting);
    }
    swap_with(open_);
    discard(open_);
    for (; path_.back() != meeting; path_.pop_back()) {
        SavedNode& node = saved_[path_.back()];
        swap_with(node.changes);
        if (depth_first_) {
            discard(node.changes);
            saved_at_.erase(node.id);
        }
    }
    for (; !to_redo.empty(); to_redo.pop_back()) {
        swap_with(saved_[to_redo.back()].changes);
        path_.push_back(to_redo.back());
    }
    open_.totals = totals_;
    current_ = id;
    at_leaf_ = false;
    ++stamp_;
}

void ObservedState::swap_with(Changes& changes) {
    for (auto& [id, value] : std::span(changes.variables).first(changes.variable_count)) {
        std::swap(variables_[number(id)].value, value);
    }
    for (auto& [id, value] : changes.constraints) {
        if (Stamped<ConstraintState>* entry = slot(id)) {
            std::swap(entry->value, value);
        }
    }
    std::swap(totals_, changes.totals);
}

void ObservedState::discard(Changes& changes) {
    if (depth_first_) {
        for (const ConstraintId id : changes.decisions) {
            decisions_.erase(id);
        }
    }
    changes.variable_count = 0;
    changes.constraints.clear();
    changes.decisions.clear();
}

} // namespace cptrace
