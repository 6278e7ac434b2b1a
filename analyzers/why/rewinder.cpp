#include <cptrace/analyzers/why/rewinder.hpp>

#include <cptrace/schema/state.hpp>

#include <set>
#include <utility>

namespace cptrace {

Rewinder::Rewinder(const PathLog& log, const Catalog& catalog)
    : log_(log), path_(log.path()), position_(path_.size()), domains_{catalog},
      earlier_change_(path_.size()) {
    for (const VariableDeclaration& variable : catalog.variables) {
        domains_.now.push_back(variable.domain);
    }
    domains_.changed_at.resize(domains_.now.size());
    std::size_t placed = 0;
    for (std::size_t position = 0; position < path_.size(); ++position) {
        const auto& [event, event_number] = at(position);
        if (changes_domain(event)) {
            const std::size_t id = number(event.variable);
            apply_change(domains_.now[id], event.port, event.change(), log.values(at(position)));
            earlier_change_[position] = std::exchange(domains_.changed_at[id], position + 1);
        } else if (const auto decision = decision_of(catalog, event, event_number)) {
            decision_positions_[decision->id] = decisions_.size();
            decisions_.push_back(*decision);
        } else if (node_ports.contains(event.port)) {
            for (; placed < decisions_.size(); ++placed) {
                decisions_[placed].node = event.node();
            }
            if (domains_.at_root.empty() && event.port == Port::choice_point) {
                domains_.at_root = domains_.now;
            }
        }
    }
    domains_.at_root.resize(domains_.now.size());
}

bool Rewinder::changes_domain(const Event& event) const {
    return (event.port == Port::reduce || event.port == Port::restore) && knows(event.variable);
}

void Rewinder::rewind_to(std::size_t position) {
    while (position_ > position) {
        const PathLog::Entry& entry = at(--position_);
        if (changes_domain(entry.event)) {
            const std::size_t id = number(entry.event.variable);
            apply_change(domains_.now[id],
                         entry.event.port == Port::reduce ? Port::restore : Port::reduce,
                         entry.event.change(), log_.values(entry));
            domains_.changed_at[id] = earlier_change_[position_];
        }
    }
}

Fact Rewinder::lost(VariableId id) const {
    if (!knows(id)) {
        return {id};
    }
    const Domain& declared = domains_.catalog.find(id)->domain;
    const Domain& now = domains_.now[number(id)];
    return {id, declared.values - now.values, now.required - declared.required};
}

Fact Rewinder::taken(std::size_t position) const {
    const Event& event = at(position).event;
    Fact fact{event.variable};
    if (event.port == Port::reduce && knows(event.variable)) {
        (event.change() == Change::require_elements ? fact.required : fact.gone)
            .add(log_.values(at(position)));
    }
    return fact;
}

const PathDecision* Rewinder::decision(ConstraintId id) const {
    const auto found = decision_positions_.find(id);
    return found == decision_positions_.end() ? nullptr : &decisions_[found->second];
}

std::vector<ConstraintId> Rewinder::store() const {
    std::set<ConstraintId> members;
    for (const PathLog::Entry* entry : path_) {
        if (entry->event.port == Port::remove) {
            members.erase(entry->event.constraint());
        } else if (constraint_ports.contains(entry->event.port)) {
            members.insert(entry->event.constraint());
        }
    }
    return {members.begin(), members.end()};
}

} // namespace cptrace
