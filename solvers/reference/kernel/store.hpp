// The domains of the variables, and the trail that takes them back.
#pragma once

#include <cptrace/solvers/reference/kernel/members.hpp>

#include <memory>
#include <utility>

namespace cptrace::reference {

/// A domain is never empty. A function that would empty one changes nothing, and returns false.
class Store {
public:
    /// Is told of each reduction just before it is made.
    class Observer {
    public:
        virtual void reducing(Var x, Ranges removed, Range bounds_after) = 0;

    protected:
        ~Observer() = default;
    };

    /// A state to come back to.
    struct Mark {
        std::size_t bounds = 0;
        std::size_t holes = 0;
        std::size_t cells = 0;
    };

    /// Reductions that are made while it lasts are seen by nobody, and undone at its end.
    class Trial {
    public:
        explicit Trial(Store& store);
        Trial(const Trial&) = delete;
        Trial& operator=(const Trial&) = delete;
        ~Trial();

    private:
        Store& store_;
        Mark mark_;
        Observer* observer_;
        bool trying_;
        std::uint64_t reductions_;
    };

    /// The values of a variable in order, for a `for` loop. The loop may reduce the variable.
    struct Values {
        const Store& store;
        Var x;
        Value current;

        [[nodiscard]] Values begin() const { return *this; }
        [[nodiscard]] std::default_sentinel_t end() const { return {}; }
        bool operator==(std::default_sentinel_t /*end*/) const { return current > largest_value; }
        Value operator*() const { return current; }
        void operator++() {
            current = current < store.max(x) ? store.at_least(x, current + 1) : INT64_MAX;
        }
    };

    /// The domain must not be empty, and must lie within `any_value`.
    Var add(const RangeSet& domain);
    void observe(Observer* observer) { observer_ = observer; }
    [[nodiscard]] std::size_t variables() const { return domains_.size(); }

    [[nodiscard]] Value min(Var x) const { return at(x).bounds.low; }
    [[nodiscard]] Value max(Var x) const { return at(x).bounds.high; }
    [[nodiscard]] Range bounds(Var x) const { return at(x).bounds; }
    [[nodiscard]] Range declared_bounds(Var x) const { return declared_[number(x)]; }
    [[nodiscard]] bool fixed(Var x) const { return min(x) == max(x); }
    /// Of a fixed variable.
    [[nodiscard]] Value value(Var x) const { return min(x); }
    [[nodiscard]] bool contains(Var x, Value value) const {
        return value >= min(x) && value <= max(x) &&
               (is_plain(x) || at(x).members->contains(value));
    }
    [[nodiscard]] std::uint64_t size(Var x) const {
        return is_plain(x) || fixed(x) ? static_cast<std::uint64_t>(Wide{max(x)} - min(x) + 1)
                                       : at(x).members->count(bounds(x));
    }
    /// Whether it has never had a hole, so that its bounds say all.
    [[nodiscard]] bool is_plain(Var x) const { return at(x).members == nullptr; }
    /// The least value from `value` up, and the greatest from it down. There must be one.
    [[nodiscard]] Value at_least(Var x, Value value) const {
        return value <= min(x) ? min(x) : is_plain(x) ? value : at(x).members->at_least(value);
    }
    [[nodiscard]] Value at_most(Var x, Value value) const {
        return value >= max(x) ? max(x) : is_plain(x) ? value : at(x).members->at_most(value);
    }
    /// The last of the consecutive values that x has from this one of them on.
    [[nodiscard]] Value end_of_run(Var x, Value value) const {
        return is_plain(x) ? max(x) : at(x).members->end_of_run({value, max(x)});
    }
    [[nodiscard]] bool meets(Var x, Range range) const {
        return range.low <= max(x) && at_least(x, range.low) <= range.high;
    }
    [[nodiscard]] bool meets(Var x, Ranges ranges) const;
    [[nodiscard]] bool meets(Var x, Var y) const;
    [[nodiscard]] Values values(Var x) const { return {*this, x, min(x)}; }
    /// Adds to `values` those of x that lie in a range.
    void list(Var x, RangeList& values, Range within = any_value) const;
    [[nodiscard]] RangeSet domain(Var x) const;

    [[nodiscard]] bool set_min(Var x, Value low) { return low <= min(x) || raise_min(x, low); }
    [[nodiscard]] bool set_max(Var x, Value high) { return high >= max(x) || lower_max(x, high); }
    [[nodiscard]] bool set_bounds(Var x, Wide low, Wide high) {
        return set_min(x, saturated(low)) && set_max(x, saturated(high));
    }
    [[nodiscard]] bool assign(Var x, Value value);
    [[nodiscard]] bool remove(Var x, Value value) {
        return !contains(x, value) || remove_member(x, value);
    }
    [[nodiscard]] bool remove(Var x, Ranges values);
    [[nodiscard]] bool keep(Var x, Ranges values);
    /// Keeps the values that y has.
    [[nodiscard]] bool keep(Var x, Var y);

    /// Changes a number that a propagator keeps for itself, so that `undo` changes it back.
    void set(std::uint64_t& cell, std::uint64_t value) {
        if (cell != value) {
            saved_cells_.emplace_back(&cell, std::exchange(cell, value));
        }
    }

    /// The number of reductions ever made, without those of a Trial that has ended.
    [[nodiscard]] std::uint64_t reductions() const { return reductions_; }
    /// Calls `visit` with each variable that was reduced since the last call, and its events.
    template <class Visit>
    void take_changes(const Visit& visit) {
        for (const Var x : changed_) {
            visit(x, std::exchange(events_[number(x)], 0));
        }
        changed_.clear();
    }
    /// The variable that would have been emptied since the last call, if any.
    Var take_wipeout() { return std::exchange(wipeout_, Var::none); }

    [[nodiscard]] Mark mark();
    void undo(const Mark& mark);
    /// For a solver that restores values one by one: sets each cell back to its first value, and
    /// makes all marks void.
    void forget();
    /// Gives x back some of its declared values. Call `forget` first.
    void restore(Var x, Ranges values);

private:
    struct Domain {
        Range bounds;
        /// Only those within the bounds count. Null until the first hole.
        std::unique_ptr<Members> members;
        /// The stretch between marks in which the bounds were last saved.
        std::uint64_t saved_in = 0;
    };

    [[nodiscard]] const Domain& at(Var x) const { return domains_[number(x)]; }
    Members& members(Var x);
    void load(Var x, const RangeSet& domain);
    bool raise_min(Var x, Value low);
    bool lower_max(Var x, Value high);
    bool remove_member(Var x, Value value);
    bool wipe_out(Var x);
    void move_bounds(Var x, Range bounds);
    void make_holes(Var x, Ranges holes);
    void note_change(Var x, SolverEvents events);

    std::vector<Domain> domains_;
    std::vector<Range> declared_;
    std::vector<SolverEvents> events_;
    std::vector<Var> changed_;
    std::uint64_t reductions_ = 0;
    Var wipeout_ = Var::none;
    Observer* observer_ = nullptr;
    bool trying_ = false;

    std::uint64_t stretch_ = 0;
    std::vector<std::pair<Var, Range>> saved_bounds_;
    std::vector<std::pair<Var, Range>> saved_holes_;
    std::vector<std::pair<std::uint64_t*, std::uint64_t>> saved_cells_;

    /// Kept for their memory.
    RangeList wanted_;
    RangeList unwanted_;
    RangeList removed_;
};

} // namespace cptrace::reference
