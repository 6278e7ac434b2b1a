// Global constraints whose definitions judge only whole tuples.
#include <cptrace/analyzers/audit/definitions.hpp>

#include <algorithm>
#include <numeric>
#include <set>

namespace cptrace::audit {
namespace {

using Numbers = std::vector<Wide>;

/// The values of a constraint's arguments, in one tuple.
struct Tuple {
    std::span<const Argument> arguments;
    std::vector<Numbers> values;

    [[nodiscard]] Wide term(std::size_t i) const { return values[i].front(); }
    [[nodiscard]] const Numbers& array(std::size_t i) const { return values[i]; }
    /// Whether a set argument has the value, or a term is the value.
    [[nodiscard]] bool has(std::size_t i, Wide value) const {
        return values[i].empty() ? arguments[i].set.contains(static_cast<std::int64_t>(value))
                                 : term(i) == value;
    }
};

template <bool (*Holds)(const Tuple&)>
Test on_tuples(const Operands& in) {
    return [arguments = std::vector(in.arguments.begin(), in.arguments.end())](const Box& box) {
        if (!box.is_tuple()) {
            return Truth::maybe;
        }
        Tuple tuple{arguments};
        for (const Argument& argument : arguments) {
            Numbers& values = tuple.values.emplace_back();
            for (const Term term : argument.terms) {
                values.push_back(box(term).low);
            }
        }
        return truth(Holds(tuple));
    };
}

Wide count_of(const Numbers& values, Wide value) {
    return std::count(values.begin(), values.end(), value);
}

Wide distinct_count(const Numbers& values) {
    return std::set(values.begin(), values.end()).size();
}

bool are_equal(const Tuple& in) {
    return distinct_count(in.array(0)) <= 1;
}

bool is_member(const Tuple& in) {
    return count_of(in.array(0), in.term(1)) > 0;
}

bool counts_values(const Tuple& in) {
    return distinct_count(in.array(1)) == in.term(0);
}

bool counts_among(const Tuple& in) {
    return std::count_if(in.array(1).begin(), in.array(1).end(),
                         [&](Wide value) { return in.has(2, value); }) == in.term(0);
}

/// Each window of a given width has a number of chosen values that is within two bounds.
bool windows_fit(const Tuple& in) {
    const Numbers& x = in.array(0);
    const Wide width = in.term(2);
    Wide found = 0;
    for (std::size_t end = 0; end < x.size() && width > 0; ++end) {
        found += in.has(1, x[end]) ? 1 : 0;
        found -= end >= width && in.has(1, x[static_cast<std::size_t>(end - width)]) ? 1 : 0;
        if (end + 1 >= width && (found < in.term(3) || found > in.term(4))) {
            return false;
        }
    }
    return true;
}

template <bool Closed>
bool counts_fit(const Tuple& in) {
    const Numbers& cover = in.array(1);
    for (std::size_t i = 0; i < cover.size(); ++i) {
        const Wide found = count_of(in.array(0), cover[i]);
        if (found < in.array(2)[i] || found > in.array(3)[i]) {
            return false;
        }
    }
    return !Closed || std::all_of(in.array(0).begin(), in.array(0).end(),
                                  [&](Wide value) { return count_of(cover, value) > 0; });
}

template <bool Closed>
Test bounded_cardinality(const Operands& in) {
    const bool fits =
        in.array(2).size() == in.array(1).size() && in.array(3).size() == in.array(1).size();
    return fits ? on_tuples<counts_fit<Closed>>(in) : nullptr;
}

bool is_sorted_copy(const Tuple& in) {
    Numbers sorted = in.array(0);
    std::sort(sorted.begin(), sorted.end());
    return sorted == in.array(1);
}

bool precedes(const Tuple& in) {
    const Numbers& x = in.array(0);
    const auto later = std::find(x.begin(), x.end(), in.term(2));
    return later == x.end() || std::find(x.begin(), later, in.term(1)) != later;
}

/// Of equal extremes, the first counts.
template <bool Greatest>
bool locates_extreme(const Tuple& in) {
    const Numbers& x = in.array(0);
    const auto extreme =
        Greatest ? std::max_element(x.begin(), x.end()) : std::min_element(x.begin(), x.end());
    return !x.empty() && extreme - x.begin() + in.term(1) == in.term(2);
}

bool loads_add_up(const Tuple& in) {
    const Numbers& bins = in.array(1);
    Numbers loads(in.array(0).size());
    for (std::size_t item = 0; item < bins.size(); ++item) {
        const Wide bin = bins[item] - in.term(3);
        if (bin < 0 || bin >= std::ssize(loads) || item >= in.array(2).size()) {
            return false;
        }
        loads[static_cast<std::size_t>(bin)] += in.array(2)[item];
    }
    return loads == in.array(0);
}

/// Successors count from 0. The cost of each arc is an argument only if there are four.
bool tour_costs(const Tuple& in) {
    const Numbers& next = in.array(1);
    Numbers arcs(next.size());
    std::size_t node = 0;
    for (std::size_t step = 1; step <= next.size(); ++step) {
        const auto arc = node * next.size() + static_cast<std::size_t>(next[node]);
        if (next[node] < 0 || next[node] >= std::ssize(next) || arc >= in.array(0).size() ||
            (next[node] == 0) != (step == next.size())) {
            return false;
        }
        arcs[node] = in.array(0)[arc];
        node = static_cast<std::size_t>(next[node]);
    }
    return std::accumulate(arcs.begin(), arcs.end(), Wide{0}) == in.term(in.values.size() - 1) &&
           (in.values.size() == 3 || arcs == in.array(2));
}

/// The load of some tasks when one of them starts. Arguments 0 and 1 are starts and durations.
template <class Usage>
Wide load_at_start(const Tuple& in, std::size_t task, const Usage& usage) {
    const Numbers& start = in.array(0);
    Wide load = 0;
    for (std::size_t i = 0; i < start.size(); ++i) {
        load += start[i] <= start[task] && start[task] < start[i] + in.array(1)[i] ? usage(i) : 0;
    }
    return load;
}

/// With three arguments, each task uses all of the resource.
bool present_tasks_fit(const Tuple& in) {
    const bool unary = in.values.size() == 3;
    const Numbers& present = in.array(unary ? 2 : 3);
    const auto usage = [&](std::size_t i) { return present[i] * (unary ? 1 : in.array(2)[i]); };
    for (std::size_t task = 0; task < present.size(); ++task) {
        if (load_at_start(in, task, usage) > (unary ? 1 : in.term(4))) {
            return false;
        }
    }
    return true;
}

bool machines_suffice(const Tuple& in) {
    const Numbers& machine = in.array(3);
    for (std::size_t task = 0; task < machine.size(); ++task) {
        const auto usage = [&](std::size_t i) {
            return machine[i] == machine[task] ? in.array(2)[i] : 0;
        };
        if (machine[task] < 0 || machine[task] >= std::ssize(in.array(4)) ||
            load_at_start(in, task, usage) > in.array(4)[static_cast<std::size_t>(machine[task])]) {
            return false;
        }
    }
    return true;
}

/// Only upper limits have a definition.
Test machines(const Operands& in) {
    return in.term(5).value == 1 ? on_tuples<machines_suffice>(in) : nullptr;
}

} // namespace

void add_rarer_globals(Meanings& meanings) {
    for (const std::string type : {"int", "bool"}) {
        meanings.insert(
            {{"member_" + type, {"at", on_tuples<is_member>}},
             {"maximum_arg_" + type + "_offset", {"akt", on_tuples<locates_extreme<true>>}},
             {"minimum_arg_" + type + "_offset", {"akt", on_tuples<locates_extreme<false>>}}});
    }
    meanings.insert({{"all_equal_int", {"a", on_tuples<are_equal>}},
                     {"nvalue", {"ta", on_tuples<counts_values>}},
                     {"among", {"tas", on_tuples<counts_among>}},
                     {"among_seq_int", {"askkk", on_tuples<windows_fit>}},
                     {"among_seq_bool", {"akkkk", on_tuples<windows_fit>}},
                     {"global_cardinality_low_up", {"accc", bounded_cardinality<false>}},
                     {"global_cardinality_low_up_closed", {"accc", bounded_cardinality<true>}},
                     {"sort", {"aA", on_tuples<is_sorted_copy>}},
                     {"precede", {"akk", on_tuples<precedes>}},
                     {"bin_packing_load", {"aack", on_tuples<loads_add_up>}},
                     {"circuit_cost", {"cat", on_tuples<tour_costs>}},
                     {"circuit_cost_array", {"caat", on_tuples<tour_costs>}},
                     {"schedule_unary_optional", {"aCA", on_tuples<present_tasks_fit>}},
                     {"schedule_cumulative_optional", {"aCCAk", on_tuples<present_tasks_fit>}},
                     {"cumulatives", {"aAAAck", machines}}});
}

} // namespace cptrace::audit
