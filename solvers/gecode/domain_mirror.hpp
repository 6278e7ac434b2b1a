// A copy of the domains as the trace knows them, from which reductions are found by comparison.
#pragma once

#include <cptrace/solvers/gecode/open_variables.hpp>
#include <cptrace/tracer/emitter.hpp>

#include <unordered_map>

namespace cptrace::gecode {

/// Gecode's own way to watch a variable is an advisor. That adds to the variable's degree and
/// failure count, and reorders its other advisors, so it changes the search. The mirror subscribes
/// to nothing: after a constraint has run, its variables are compared with their copies here.
class DomainMirror {
public:
    struct Mark {
        std::size_t trail = 0;
        std::size_t fixed_booleans = 0;
        std::size_t wide_trail = 0;
        std::size_t pool = 0;
    };

    explicit DomainMirror(Emitter& emitter) : emitter_(emitter) {}

    /// Variables are added in the order of their ids.
    void add(const OpenVariable& variable, const Domain& domain);
    /// Reads from these from now on. Their domains must be the mirror's.
    void attach(const OpenVariables& variables);

    [[nodiscard]] bool fixed(VariableId id) const { return watches_[number(id)].size == 1; }

    /// Emits what the variable has lost as a reduction by `constraint`, if anything.
    void update(ConstraintId constraint, VariableId id) {
        Watch& watch = watches_[number(id)];
        // The implementation of a fixed variable may belong to a space that is gone.
        if (watch.size == 1) {
            return;
        }
        if (watch.type == VariableType::integer) {
            if (static_cast<Gecode::Int::IntVarImp*>(watch.implementation)->size() != watch.size) {
                update_integer(constraint, id);
            }
        } else if (watch.type == VariableType::boolean) {
            if (const auto* boolean = static_cast<Gecode::Int::BoolVarImp*>(watch.implementation);
                !boolean->none()) {
                fix_boolean(constraint, id, boolean->one());
            }
        } else {
            update_wide(constraint, id);
        }
    }

    /// The decision that best describes what the variable has lost, if anything.
    [[nodiscard]] std::optional<Decision> change_of(VariableId id) const;

    [[nodiscard]] Mark mark();
    void undo(const Mark& mark);

private:
    /// All that the comparison reads, apart from the variable itself.
    struct Watch {
        Gecode::VarImpBase* implementation;
        /// 1 once fixed. Until then it falls with each change to an integer or a set.
        unsigned size;
        VariableType type;
    };

    struct Interval {
        int low;
        int high;
    };

    struct IntegerCopy {
        Interval bounds{};
        /// The domain's ranges in the pool, or a count of 0 if it has no holes.
        std::uint32_t first = 0;
        std::uint32_t count = 0;
        /// How many ranges may be written at `first` without harming a saved copy.
        std::uint32_t room = 0;
        /// The value of stamp_ when it was last saved.
        std::uint32_t stamp = 0;
    };

    struct Saved {
        VariableId id;
        unsigned size;
        IntegerCopy copy;
    };

    /// Sets and floats are rare enough to be kept as plain domains.
    struct SavedWide {
        VariableId id;
        unsigned size;
        Domain domain;
    };

    void fix_boolean(ConstraintId constraint, VariableId id, bool value) {
        watches_[number(id)].size = 1;
        fixed_booleans_.push_back(id);
        const std::int64_t removed = value ? 0 : 1;
        const Range range{removed, removed};
        emitter_.reduce(constraint, id, {&range, 1},
                        events_raised({0, 1}, {1 - removed, 1 - removed}));
    }
    void update_integer(ConstraintId constraint, VariableId id);
    void compare_ranges(const Gecode::Int::IntVarImp& variable, IntegerCopy& copy);
    [[nodiscard]] Domain copy_of(VariableId id) const;
    void update_wide(ConstraintId constraint, VariableId id);
    Domain& wide_to_change(VariableId id);
    void next_stamp();

    Emitter& emitter_;
    std::vector<Watch> watches_;
    std::vector<IntegerCopy> integers_;
    std::unordered_map<VariableId, Domain> wide_;
    std::vector<Interval> pool_;

    std::uint32_t stamp_ = 0;
    std::vector<Saved> trail_;
    std::vector<VariableId> fixed_booleans_;
    std::vector<SavedWide> wide_trail_;

    std::vector<Range> removed_;
    std::vector<Interval> remaining_;
};

} // namespace cptrace::gecode
