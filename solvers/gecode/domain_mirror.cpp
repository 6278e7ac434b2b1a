#include <cptrace/solvers/gecode/domain_mirror.hpp>

#include <utility>

namespace cptrace::gecode {
namespace {

unsigned watched_size(const Gecode::Set::SetVarImp& set) {
    return set.lubSize() - set.glbSize() + 1;
}

RangeSet difference(RangeSet set, const RangeSet& without) {
    set.subtract(without.ranges());
    return set;
}

} // namespace

void DomainMirror::add(const OpenVariable& variable, const Domain& domain) {
    IntegerCopy copy;
    auto size = static_cast<unsigned>(domain.values.size());
    if (variable.type == VariableType::set) {
        size = watched_size(*static_cast<Gecode::Set::SetVarImp*>(variable.implementation));
        wide_[variable.id] = domain;
    } else if (variable.type == VariableType::real) {
        size =
            static_cast<Gecode::Float::FloatVarImp*>(variable.implementation)->assigned() ? 1 : 2;
        wide_[variable.id] = domain;
    } else if (!domain.values.empty()) {
        copy.bounds = {static_cast<int>(domain.values.min()),
                       static_cast<int>(domain.values.max())};
        if (const Ranges ranges = domain.values.ranges(); ranges.size() > 1) {
            copy.first = static_cast<std::uint32_t>(pool_.size());
            copy.count = static_cast<std::uint32_t>(ranges.size());
            for (const Range& range : ranges) {
                pool_.push_back({static_cast<int>(range.low), static_cast<int>(range.high)});
            }
        }
    }
    watches_.push_back({variable.implementation, size, variable.type});
    integers_.push_back(copy);
}

void DomainMirror::attach(const OpenVariables& variables) {
    for (const OpenVariable& variable : variables.list()) {
        watches_[number(variable.id)].implementation = variable.implementation;
    }
}

void DomainMirror::update_integer(ConstraintId constraint, VariableId id) {
    Watch& watch = watches_[number(id)];
    IntegerCopy& copy = integers_[number(id)];
    if (copy.stamp != stamp_) {
        trail_.push_back({id, watch.size, copy});
        copy.stamp = stamp_;
        copy.room = 0;
    }
    const auto& variable = *static_cast<Gecode::Int::IntVarImp*>(watch.implementation);
    const Range before{copy.bounds.low, copy.bounds.high};
    const Range after{variable.min(), variable.max()};
    const SolverEvents raised = events_raised(before, after);
    if (copy.count == 0 && variable.range()) {
        const std::array ends{Range{before.low, after.low - 1}, Range{after.high + 1, before.high}};
        const std::size_t first = after.low == before.low ? 1 : 0;
        const std::size_t last = after.high == before.high ? 1 : 2;
        emitter_.reduce(constraint, id, Ranges(ends).subspan(first, last - first), raised);
    } else {
        compare_ranges(variable, copy);
        emitter_.reduce(constraint, id, removed_, raised);
    }
    copy.bounds = {variable.min(), variable.max()};
    watch.size = variable.size();
}

/// Leaves what the variable has lost in removed_, and its ranges in the copy.
void DomainMirror::compare_ranges(const Gecode::Int::IntVarImp& variable, IntegerCopy& copy) {
    removed_.clear();
    remaining_.clear();
    Gecode::Int::IntVarImpFwd now(&variable);
    const auto before = copy.count == 0 ? std::span(&copy.bounds, 1)
                                        : std::span(pool_).subspan(copy.first, copy.count);
    for (const Interval& range : before) {
        std::int64_t next = range.low;
        for (; now() && now.min() <= range.high; ++now) {
            if (now.min() > next) {
                removed_.push_back({next, now.min() - 1});
            }
            next = std::int64_t{now.max()} + 1;
            remaining_.push_back({now.min(), now.max()});
        }
        if (next <= range.high) {
            removed_.push_back({next, range.high});
        }
    }
    copy.count = remaining_.size() == 1 ? 0 : static_cast<std::uint32_t>(remaining_.size());
    if (copy.count > copy.room) {
        // A domain that grows holes twice at one node is likely to go on, so it gets spare room.
        copy.room = copy.room == 0 ? copy.count : 2 * copy.count;
        copy.first = static_cast<std::uint32_t>(pool_.size());
        pool_.resize(pool_.size() + copy.room);
    }
    std::copy_n(remaining_.begin(), copy.count, pool_.begin() + copy.first);
}

void DomainMirror::update_wide(ConstraintId constraint, VariableId id) {
    Watch& watch = watches_[number(id)];
    if (watch.type == VariableType::real) {
        const auto& variable = *static_cast<Gecode::Float::FloatVarImp*>(watch.implementation);
        const Range before = wide_[id].values.ranges().front();
        const Range after{encode_real(variable.min()), encode_real(variable.max())};
        if (after != before) {
            RangeSet& values = wide_to_change(id).values;
            emitter_.reduce(constraint, id, difference(values, {after}).ranges(),
                            events_raised(before, after));
            values = {after};
            watch.size = variable.assigned() ? 1 : 2;
        }
        return;
    }
    auto* variable = static_cast<Gecode::Set::SetVarImp*>(watch.implementation);
    if (watched_size(*variable) == watch.size) {
        return;
    }
    Domain& domain = wide_to_change(id);
    Domain now = domain_of({variable, id, VariableType::set});
    const RangeSet excluded = difference(domain.values, now.values);
    const RangeSet included = difference(now.required, domain.required);
    const SolverEvents last = solver_event::dom | (variable->assigned() ? solver_event::val : 0);
    if (!excluded.empty()) {
        emitter_.reduce(constraint, id, excluded.ranges(),
                        included.empty() ? last : solver_event::dom);
    }
    if (!included.empty()) {
        emitter_.reduce(constraint, id, included.ranges(), last, Change::require_elements);
    }
    domain = std::move(now);
    watch.size = watched_size(*variable);
}

Domain DomainMirror::copy_of(VariableId id) const {
    if (const auto wide = wide_.find(id); wide != wide_.end()) {
        return wide->second;
    }
    const IntegerCopy& copy = integers_[number(id)];
    std::vector<Range> ranges;
    for (const Interval& range : copy.count == 0
                                     ? std::span(&copy.bounds, 1)
                                     : std::span(pool_).subspan(copy.first, copy.count)) {
        ranges.push_back({range.low, range.high});
    }
    return {RangeSet(std::move(ranges))};
}

std::optional<Decision> DomainMirror::change_of(VariableId id) const {
    const Watch& watch = watches_[number(id)];
    if (watch.size == 1 ||
        (watch.type == VariableType::integer &&
         static_cast<Gecode::Int::IntVarImp*>(watch.implementation)->size() == watch.size) ||
        (watch.type == VariableType::boolean &&
         static_cast<Gecode::Int::BoolVarImp*>(watch.implementation)->none())) {
        return std::nullopt;
    }
    const Domain before = copy_of(id);
    const Domain now = domain_of({watch.implementation, id, watch.type});
    if (now == before) {
        return std::nullopt;
    }
    const RangeSet lost = difference(before.values, now.values);
    if (watch.type == VariableType::set) {
        const RangeSet required = difference(now.required, before.required);
        return required.empty() ? Decision{id, Relation::excludes, lost.min()}
                                : Decision{id, Relation::includes, required.min()};
    }
    if (now.values.is_single()) {
        return Decision{id, Relation::equal, now.values.min()};
    }
    if (!lost.is_single() && lost.min() > now.values.max()) {
        return Decision{id, Relation::less_equal, now.values.max()};
    }
    return !lost.is_single() && lost.max() < now.values.min()
               ? Decision{id, Relation::greater_equal, now.values.min()}
               : Decision{id, Relation::not_equal, lost.min()};
}

Domain& DomainMirror::wide_to_change(VariableId id) {
    Domain& domain = wide_[id];
    if (std::exchange(integers_[number(id)].stamp, stamp_) != stamp_) {
        wide_trail_.push_back({id, watches_[number(id)].size, domain});
    }
    return domain;
}

DomainMirror::Mark DomainMirror::mark() {
    next_stamp();
    return {trail_.size(), fixed_booleans_.size(), wide_trail_.size(), pool_.size()};
}

void DomainMirror::undo(const Mark& mark) {
    for (; trail_.size() > mark.trail; trail_.pop_back()) {
        const Saved& saved = trail_.back();
        watches_[number(saved.id)].size = saved.size;
        integers_[number(saved.id)] = saved.copy;
        integers_[number(saved.id)].stamp = 0;
    }
    for (; fixed_booleans_.size() > mark.fixed_booleans; fixed_booleans_.pop_back()) {
        watches_[number(fixed_booleans_.back())].size = 2;
    }
    for (; wide_trail_.size() > mark.wide_trail; wide_trail_.pop_back()) {
        SavedWide& saved = wide_trail_.back();
        watches_[number(saved.id)].size = saved.size;
        wide_[saved.id] = std::move(saved.domain);
    }
    pool_.resize(mark.pool);
    next_stamp();
}

void DomainMirror::next_stamp() {
    if (++stamp_ == 0) {
        for (IntegerCopy& copy : integers_) {
            copy.stamp = 0;
        }
        stamp_ = 1;
    }
}

} // namespace cptrace::gecode
