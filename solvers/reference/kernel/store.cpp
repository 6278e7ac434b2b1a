#include <cptrace/solvers/reference/kernel/store.hpp>

namespace cptrace::reference {

Store::Trial::Trial(Store& store)
    : store_(store), mark_(store.mark()), observer_(std::exchange(store.observer_, nullptr)),
      trying_(std::exchange(store.trying_, true)), reductions_(store.reductions_) {}

Store::Trial::~Trial() {
    store_.undo(mark_);
    store_.observer_ = observer_;
    store_.trying_ = trying_;
    store_.reductions_ = reductions_;
    store_.wipeout_ = Var::none;
}

Var Store::add(const RangeSet& domain) {
    const auto x = static_cast<Var>(domains_.size());
    domains_.emplace_back();
    declared_.push_back({domain.min(), domain.max()});
    events_.push_back(0);
    load(x, domain);
    return x;
}

void Store::load(Var x, const RangeSet& domain) {
    domains_[number(x)].bounds = {domain.min(), domain.max()};
    if (domain.ranges().size() > 1 || !is_plain(x)) {
        members(x).erase(declared_bounds(x));
        for (const Range& range : domain.ranges()) {
            members(x).insert(range);
        }
    }
}

Members& Store::members(Var x) {
    std::unique_ptr<Members>& members = domains_[number(x)].members;
    if (!members) {
        members = std::make_unique<Members>(declared_bounds(x));
    }
    return *members;
}

bool Store::meets(Var x, Ranges ranges) const {
    return std::ranges::any_of(ranges, [&](Range range) { return meets(x, range); });
}

bool Store::meets(Var x, Var y) const {
    const Value last = std::min(max(x), max(y));
    for (Value value = std::max(min(x), min(y)); value <= last; std::swap(x, y)) {
        value = at_least(x, value);
        if (contains(y, value)) {
            return true;
        }
    }
    return false;
}

void Store::list(Var x, RangeList& values, Range within) const {
    within = {std::max(within.low, min(x)), std::min(within.high, max(x))};
    if (within.low <= within.high) {
        is_plain(x) ? values.add(within) : at(x).members->list(within, values);
    }
}

RangeSet Store::domain(Var x) const {
    RangeList values;
    list(x, values);
    return RangeSet(std::vector(values.ranges().begin(), values.ranges().end()));
}

bool Store::raise_min(Var x, Value low) {
    if (low > max(x)) {
        return wipe_out(x);
    }
    move_bounds(x, {at_least(x, low), max(x)});
    return true;
}

bool Store::lower_max(Var x, Value high) {
    if (high < min(x)) {
        return wipe_out(x);
    }
    move_bounds(x, {min(x), at_most(x, high)});
    return true;
}

bool Store::assign(Var x, Value value) {
    if (!contains(x, value)) {
        return wipe_out(x);
    }
    if (!fixed(x)) {
        move_bounds(x, {value, value});
    }
    return true;
}

bool Store::remove_member(Var x, Value value) {
    if (value == min(x)) {
        return raise_min(x, value + 1);
    }
    if (value == max(x)) {
        return lower_max(x, value - 1);
    }
    const Range hole{value, value};
    make_holes(x, {&hole, 1});
    return true;
}

bool Store::remove(Var x, Ranges values) {
    Range left = bounds(x);
    for (; !values.empty() && values.front().low <= left.low; values = values.subspan(1)) {
        if (values.front().high >= left.high) {
            return wipe_out(x);
        }
        left.low = at_least(x, std::max(left.low, values.front().high + 1));
    }
    for (; !values.empty() && values.back().high >= left.high;
         values = values.first(values.size() - 1)) {
        left.high = at_most(x, std::min(left.high, values.back().low - 1));
    }
    if (left.low == left.high) {
        return assign(x, left.low);
    }
    // One bound at a time, so that each reduction has one solver event that describes it.
    (void)set_bounds(x, left.low, left.high);
    removed_.clear();
    for (const Range& range : values) {
        list(x, removed_, range);
    }
    if (!removed_.empty()) {
        make_holes(x, removed_.ranges());
    }
    return true;
}

bool Store::keep(Var x, Ranges values) {
    unwanted_.clear();
    Value next = min(x);
    for (const Range& range : values) {
        if (range.low > next) {
            unwanted_.add({next, range.low - 1});
        }
        if (range.high >= max(x)) {
            return remove(x, unwanted_.ranges());
        }
        next = std::max(next, range.high + 1);
    }
    unwanted_.add({next, max(x)});
    return remove(x, unwanted_.ranges());
}

bool Store::keep(Var x, Var y) {
    if (fixed(y)) {
        return assign(x, value(y));
    }
    if (is_plain(y)) {
        return set_min(x, min(y)) && set_max(x, max(y));
    }
    wanted_.clear();
    list(y, wanted_, bounds(x));
    return keep(x, wanted_.ranges());
}

bool Store::wipe_out(Var x) {
    wipeout_ = x;
    return false;
}

void Store::move_bounds(Var x, Range bounds) {
    Domain& domain = domains_[number(x)];
    if (observer_ != nullptr) {
        removed_.clear();
        list(x, removed_, {-largest_value, bounds.low - 1});
        list(x, removed_, {bounds.high + 1, largest_value});
        observer_->reducing(x, removed_.ranges(), bounds);
    }
    if (domain.saved_in != stretch_) {
        domain.saved_in = stretch_;
        saved_bounds_.emplace_back(x, domain.bounds);
    }
    note_change(x, events_raised(domain.bounds, bounds));
    domain.bounds = bounds;
}

void Store::make_holes(Var x, Ranges holes) {
    if (observer_ != nullptr) {
        observer_->reducing(x, holes, bounds(x));
    }
    for (const Range& hole : holes) {
        members(x).erase(hole);
        saved_holes_.emplace_back(x, hole);
    }
    note_change(x, solver_event::dom);
}

void Store::note_change(Var x, SolverEvents events) {
    ++reductions_;
    if (!trying_) {
        if (events_[number(x)] == 0) {
            changed_.push_back(x);
        }
        events_[number(x)] |= events;
    }
}

Store::Mark Store::mark() {
    ++stretch_;
    return {saved_bounds_.size(), saved_holes_.size(), saved_cells_.size()};
}

void Store::undo(const Mark& mark) {
    ++stretch_;
    for (; saved_bounds_.size() > mark.bounds; saved_bounds_.pop_back()) {
        domains_[number(saved_bounds_.back().first)].bounds = saved_bounds_.back().second;
    }
    for (; saved_holes_.size() > mark.holes; saved_holes_.pop_back()) {
        members(saved_holes_.back().first).insert(saved_holes_.back().second);
    }
    for (; saved_cells_.size() > mark.cells; saved_cells_.pop_back()) {
        *saved_cells_.back().first = saved_cells_.back().second;
    }
}

void Store::forget() {
    saved_bounds_.clear();
    saved_holes_.clear();
    undo({});
}

void Store::restore(Var x, Ranges values) {
    RangeSet wider = domain(x);
    wider.add(values);
    load(x, wider);
}

} // namespace cptrace::reference
