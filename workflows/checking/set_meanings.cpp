#include <cptrace/workflows/checking/set_meanings.hpp>

#include <cptrace/solvers/flatzinc/expressions.hpp>

#include <utility>

namespace cptrace {
namespace {

using flatzinc::Value;

RangeSet united_with(RangeSet a, const RangeSet& b) {
    a.add(b.ranges());
    return a;
}

/// As their sorted lists of elements.
bool comes_before(const RangeSet& a, const RangeSet& b) {
    const RangeSet differences = united_with(a - b, b - a);
    if (differences.empty()) {
        return false;
    }
    const std::int64_t first = differences.min();
    return a.contains(first) ? !b.empty() && b.max() > first : a.empty() || a.max() < first;
}

/// The solver has checked the types of the arguments.
class SetCall {
public:
    SetCall(const flatzinc::Model& model, std::span<const Value> arguments,
            const flatzinc::Solution& solution)
        : model_(model), arguments_(arguments), solution_(solution) {}

    [[nodiscard]] std::int64_t integer(std::size_t at) const {
        const Value& value = arguments_[at];
        return value.is(Value::Kind::variable) ? solution_.integer(value.variable())
                                               : value.payload;
    }

    [[nodiscard]] std::optional<bool> holds(std::string_view kind) const {
        if (kind == "set_in") {
            return set(1).contains(integer(0));
        }
        if (kind == "set_card") {
            return std::cmp_equal(set(0).size(), integer(1));
        }
        if (kind == "array_set_element" || kind == "array_var_set_element") {
            const std::span<const Value> array = model_.elements(arguments_[1]);
            const std::int64_t index = integer(0);
            return index >= 1 && index <= std::ssize(array) &&
                   set(array[static_cast<std::size_t>(index - 1)]) == set(2);
        }
        if (kind == "array_set_union" || kind == "array_set_partition") {
            RangeSet all;
            std::uint64_t size = 0;
            for (const Value& part : model_.elements(arguments_[0])) {
                all.add(set(part).ranges());
                size += set(part).size();
            }
            return all == set(1) && (kind == "array_set_union" || size == all.size());
        }
        return kind.starts_with("set_") && kind != "set_weights" && kind != "set_convex"
                   ? relates(kind.substr(4), set(0), set(1))
               : kind == "disjoint" ? std::optional(!set(0).overlaps(set(1).ranges()))
                                    : std::nullopt;
    }

private:
    [[nodiscard]] RangeSet set(const Value& value) const {
        return value.is(Value::Kind::variable) ? solution_.set(value.variable())
                                               : model_.set(value);
    }
    [[nodiscard]] RangeSet set(std::size_t at) const { return set(arguments_[at]); }

    [[nodiscard]] std::optional<bool> relates(std::string_view name, const RangeSet& a,
                                              const RangeSet& b) const {
        if (name == "eq" || name == "ne") {
            return (a == b) == (name == "eq");
        }
        if (name == "subset" || name == "superset") {
            return name == "subset" ? b.includes(a.ranges()) : a.includes(b.ranges());
        }
        if (name == "lt" || name == "le") {
            return comes_before(a, b) || (name == "le" && a == b);
        }
        if (name == "union" || name == "symdiff") {
            return set(2) == (name == "union" ? united_with(a, b) : united_with(a - b, b - a));
        }
        if (name == "intersect" || name == "diff") {
            return set(2) == (name == "diff" ? a - b : a - (a - b));
        }
        return std::nullopt;
    }

    const flatzinc::Model& model_;
    std::span<const Value> arguments_;
    const flatzinc::Solution& solution_;
};

} // namespace

std::optional<bool> holds_on_sets(const flatzinc::Model& model,
                                  const flatzinc::Constraint& constraint,
                                  const flatzinc::Solution& solution) {
    const std::string_view kind = flatzinc::kind_of(constraint);
    const std::span<const Value> arguments = model.elements(constraint.arguments);
    const SetCall call(model, arguments, solution);
    const bool half = kind.ends_with("_imp");
    if (!half && !kind.ends_with("_reif")) {
        return call.holds(kind);
    }
    const std::optional<bool> holds = call.holds(kind.substr(0, kind.rfind('_')));
    const bool claimed = holds && call.integer(arguments.size() - 1) != 0;
    return holds ? std::optional(claimed == *holds || (half && !claimed)) : std::nullopt;
}

} // namespace cptrace
