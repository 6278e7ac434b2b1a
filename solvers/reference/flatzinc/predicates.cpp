#include <cptrace/solvers/reference/flatzinc/predicates.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/expressions.hpp>
#include <cptrace/solvers/reference/constraints/binary_table.hpp>
#include <cptrace/solvers/reference/constraints/polynomial.hpp>

#include <fmt/format.h>

namespace cptrace::reference {
namespace {

using flatzinc::Strength;

struct Predicate {
    std::size_t arity = 0;
    PropagatorPtr (*make)(const Call&) = nullptr;
    /// Whether it also has the forms `_reif` and `_imp`, with one more argument.
    bool reifiable = false;
};

template <bool Equal>
PropagatorPtr make_equality(const Call& call) {
    const std::size_t fixed = call.is_constant(0) ? 0 : 1;
    if (call.is_constant(fixed)) {
        const RangeSet value{{call.integer(fixed), call.integer(fixed)}};
        return member(call.variable(1 - fixed), Equal ? value : ~value, call.reification);
    }
    return (Equal ? equal : not_equal)(call.variable(0), call.variable(1), call.reification);
}

template <Value Gap, std::size_t First>
PropagatorPtr make_order(const Call& call) {
    return precedes(call.variable(First), Gap, call.variable(1 - First), call.reification);
}

PropagatorPtr make_sum(const Call& call, std::vector<Summand> sum, Comparison comparison,
                       Value constant) {
    const bool plain = call.reification.truth.variable == Var::none;
    return call.strength == Strength::domain && comparison == Comparison::equal && plain
               ? linear_on_domains(std::move(sum), constant)
               : linear(std::move(sum), comparison, constant, call.reification);
}

template <Comparison Against>
PropagatorPtr make_linear(const Call& call) {
    call.require_parallel(2);
    std::vector<Summand> sum;
    const std::vector<Value> coefficients = call.integers(0);
    for (const Var x : call.variables(1)) {
        sum.push_back({coefficients[sum.size()], x});
    }
    if (!call.is_constant(2)) {
        sum.push_back({-1, call.variable(2)});
    }
    return make_sum(call, std::move(sum), Against, call.is_constant(2) ? call.integer(2) : 0);
}

template <Value Sign>
PropagatorPtr make_addition(const Call& call) {
    return make_sum(call, {{1, call.variable(0)}, {Sign, call.variable(1)}, {-1, call.variable(2)}},
                    Comparison::equal, 0);
}

template <PropagatorPtr (*Make)(Var, Var, Var)>
PropagatorPtr make_operation(const Call& call) {
    return Make(call.variable(0), call.variable(1), call.variable(2));
}

template <PropagatorPtr (*Make)(Vars, Var)>
PropagatorPtr make_extremum(const Call& call) {
    return call.size() == 2 ? Make(call.variables(1), call.variable(0))
                            : Make({call.variable(0), call.variable(1)}, call.variable(2));
}

template <PropagatorPtr (*Make)(std::vector<Literal>, Reification), bool OfArray>
PropagatorPtr make_connective(const Call& call) {
    return Make(OfArray ? call.literals(0) : std::vector{call.literal(0), call.literal(1)},
                call.reification);
}

PropagatorPtr make_clause(const Call& call) {
    std::vector<Literal> literals = call.literals(0);
    std::ranges::copy(call.literals(1, false), std::back_inserter(literals));
    return any_of(std::move(literals), call.reification);
}

PropagatorPtr make_parity(const Call& call) {
    Vars booleans;
    std::ranges::transform(call.literals(0), std::back_inserter(booleans), &Literal::variable);
    return odd(std::move(booleans));
}

PropagatorPtr make_member(const Call& call) {
    return member(call.variable(0), call.set(1), call.reification);
}

PropagatorPtr make_absolute(const Call& call) {
    return absolute(call.variable(0), call.variable(1));
}

template <bool OfValues>
PropagatorPtr make_element(const Call& call) {
    return OfValues ? element(call.variable(0), call.integers(1), call.variable(2))
                    : element(call.variable(0), call.variables(1), call.variable(2));
}

PropagatorPtr make_all_different(const Call& call) {
    const bool strong = call.strength == Strength::domain || call.strength == Strength::bounds;
    return (strong ? all_different_on_domains : all_different)(call.variables(0));
}

PropagatorPtr make_table(const Call& call) {
    const Vars variables = call.variables(0);
    return table(variables, call.tuples(1, variables.size()));
}

PropagatorPtr make_rule_table(const Call& call) {
    const Vars variables = call.variables(0);
    return table_by_rules(variables, call.rules(1, variables.size()));
}

PropagatorPtr make_learned_table(const Call& call) {
    const Vars variables = call.variables(0);
    return learned_table(variables, call.learned(1, variables.size()));
}

template <PropagatorPtr (*Make)(Var, Var, const Pairs&)>
PropagatorPtr make_binary_table(const Call& call) {
    const Vars variables = call.variables(0);
    const std::vector<Value> cells = call.integers(1);
    if (variables.size() != 2 || cells.size() % 2 != 0) {
        throw Error("it needs two variables, and two values in each row");
    }
    Pairs pairs;
    for (std::size_t i = 0; i < cells.size(); i += 2) {
        pairs.emplace_back(cells[i], cells[i + 1]);
    }
    return Make(variables[0], variables[1], pairs);
}

PropagatorPtr make_disjunctive(const Call& call) {
    call.require_parallel(2);
    std::vector<Task> tasks;
    const std::vector<Value> durations = call.integers(1);
    for (const Var start : call.variables(0)) {
        tasks.push_back({start, durations[tasks.size()]});
    }
    return (call.strength == Strength::value ? disjunctive_on_values
                                             : disjunctive)(std::move(tasks));
}

PropagatorPtr make_cumulative(const Call& call) {
    call.require_parallel(3);
    std::vector<Job> jobs;
    const Vars durations = call.variables(1);
    const Vars usages = call.variables(2);
    for (const Var start : call.variables(0)) {
        jobs.push_back({start, durations[jobs.size()], usages[jobs.size()]});
    }
    return cumulative(std::move(jobs), call.variable(3));
}

/// The rows of a matrix, which is written out as one array.
std::vector<std::span<const Value>> rows_in(std::span<const Value> cells, std::size_t width) {
    if (cells.size() % width != 0) {
        throw Error(fmt::format("each row of its matrix needs {} values", width));
    }
    std::vector<std::span<const Value>> rows;
    for (; !cells.empty(); cells = cells.subspan(width)) {
        rows.push_back(cells.first(width));
    }
    return rows;
}

/// Each row has a coefficient, and an exponent for each variable.
template <Comparison Against>
PropagatorPtr make_polynomial(const Call& call) {
    const Vars variables = call.variables(0);
    const std::vector<Value> cells = call.integers(1);
    Polynomial sum;
    for (const std::span<const Value> row : rows_in(cells, variables.size() + 1)) {
        Polynomial::Powers powers;
        for (std::size_t i = 0; i < variables.size(); ++i) {
            if (row[i + 1] < 0 || row[i + 1] > INT32_MAX) {
                throw Error("an exponent is negative, or too large");
            }
            if (row[i + 1] > 0) {
                powers[variables[i]] += row[i + 1];
            }
        }
        sum.add(powers, row[0]);
    }
    return polynomial(sum, Against);
}

/// Each row has a branch, a coefficient for each variable, and the most that the sum may be.
PropagatorPtr make_disjunction(const Call& call) {
    const Vars variables = call.variables(0);
    const std::vector<Value> cells = call.integers(1);
    std::map<Value, std::vector<PropagatorPtr>> numbered;
    for (const std::span<const Value> row : rows_in(cells, variables.size() + 2)) {
        std::vector<Summand> sum;
        for (std::size_t i = 0; i < variables.size(); ++i) {
            sum.push_back({row[i + 1], variables[i]});
        }
        numbered[row.front()].push_back(linear(std::move(sum), Comparison::less_equal, row.back()));
    }
    std::vector<std::vector<PropagatorPtr>> branches;
    branches.reserve(numbered.size());
    for (auto& branch : numbered) {
        branches.push_back(std::move(branch.second));
    }
    return constructive_disjunction(std::move(branches));
}

const std::map<std::string, Predicate, std::less<>>& predicates() {
    using enum Comparison;
    static const auto all = [] {
        std::map<std::string, Predicate, std::less<>> known{
            {"int_plus", {3, make_addition<1>}},
            {"int_minus", {3, make_addition<-1>}},
            {"int_times", {3, make_operation<times>}},
            {"int_div", {3, make_operation<quotient>}},
            {"int_mod", {3, make_operation<remainder>}},
            {"int_pow", {3, make_operation<power>}},
            {"int_pow_fixed", {3, make_operation<power>}},
            {"int_abs", {2, make_absolute}},
            {"int_max", {3, make_extremum<maximum>}},
            {"int_min", {3, make_extremum<minimum>}},
            {"array_int_maximum", {2, make_extremum<maximum>}},
            {"array_int_minimum", {2, make_extremum<minimum>}},
            {"set_in", {2, make_member, true}},
            {"bool2int", {2, make_equality<true>}},
            {"bool_not", {2, make_equality<false>}},
            {"bool_xor", {2, make_equality<false>, true}},
            {"bool_and", {2, make_connective<all_of, false>, true}},
            {"bool_or", {2, make_connective<any_of, false>, true}},
            {"array_bool_and", {1, make_connective<all_of, true>, true}},
            {"array_bool_or", {1, make_connective<any_of, true>, true}},
            {"array_bool_xor", {1, make_parity}},
            {"bool_clause", {2, make_clause, true}},
            {"all_different_int", {1, make_all_different}},
            {"table_by_rows", {2, make_binary_table<table_by_rows>}},
            {"table_by_sweep", {2, make_binary_table<table_by_sweep>}},
            {"table_by_rules", {2, make_rule_table}},
            {"learned_table", {3, make_learned_table}},
            {"schedule_unary", {2, make_disjunctive}},
            {"cumulatives", {4, make_cumulative}},
            {"polynomial_eq", {2, make_polynomial<equal>}},
            {"polynomial_ne", {2, make_polynomial<not_equal>}},
            {"polynomial_le", {2, make_polynomial<less_equal>}},
            {"linear_disjunction", {2, make_disjunction}},
        };
        for (const std::string type : {"int", "bool"}) {
            known.insert({{type + "_eq", {2, make_equality<true>, true}},
                          {type + "_ne", {2, make_equality<false>, true}},
                          {type + "_le", {2, make_order<0, 0>, true}},
                          {type + "_lt", {2, make_order<1, 0>, true}},
                          {type + "_ge", {2, make_order<0, 1>, true}},
                          {type + "_gt", {2, make_order<1, 1>, true}},
                          {type + "_lin_eq", {3, make_linear<equal>, true}},
                          {type + "_lin_ne", {3, make_linear<not_equal>, true}},
                          {type + "_lin_le", {3, make_linear<less_equal>, true}},
                          {"array_" + type + "_element", {3, make_element<true>}},
                          {"array_var_" + type + "_element", {3, make_element<false>}},
                          {"table_" + type, {2, make_table}}});
        }
        return known;
    }();
    return all;
}

} // namespace

PropagatorPtr translate(Translation& translation, const flatzinc::Constraint& constraint) {
    std::string_view name = flatzinc::kind_of(constraint);
    const bool half = name.ends_with("_imp");
    const bool suffixed = half || name.ends_with("_reif");
    name = suffixed ? name.substr(0, name.rfind('_')) : name;
    const auto found = predicates().find(name);
    if (found == predicates().end() || (suffixed && !found->second.reifiable)) {
        throw Error("the reference solver does not know this constraint. Give it the MiniZinc "
                    "model, which it compiles with its own library");
    }
    const Predicate& predicate = found->second;
    Call call(translation, translation.model.elements(constraint.arguments));
    // The connectives are reified without a suffix.
    const bool connective = name.ends_with("and") || name.ends_with("or");
    const bool reified =
        suffixed || (connective && predicate.reifiable && call.size() > predicate.arity);
    if (const std::size_t arity = predicate.arity + (reified ? 1 : 0); call.size() != arity) {
        throw Error(fmt::format("it takes {} arguments, not {}", arity, call.size()));
    }
    call.strength = constraint.strength;
    if (reified) {
        const Literal truth = call.literal(predicate.arity);
        const bool always = call.is_constant(predicate.arity) && call.integer(predicate.arity) == 1;
        call.reification = always ? Reification() : Reification{truth, half};
    }
    return predicate.make(call);
}

} // namespace cptrace::reference
