#include <cptrace/workflows/checking/solution_check.hpp>

#include <cptrace/analyzers/audit/definitions.hpp>
#include <cptrace/solvers/flatzinc/expressions.hpp>
#include <cptrace/workflows/checking/set_meanings.hpp>

namespace cptrace {
namespace {

using flatzinc::Value;

/// With the solution's values for the variables. Its kind is `other` unless they are integers.
Argument ground_argument(const flatzinc::Model& model, const Value& value,
                         const flatzinc::Assignment& solution) {
    if (value.is(Value::Kind::set)) {
        return {Argument::Kind::set, {}, model.set(value)};
    }
    const bool array = value.is(Value::Kind::array);
    Argument argument{array ? Argument::Kind::array : Argument::Kind::term};
    argument.terms.reserve(array ? value.size : 1);
    for (const Value& element : array ? model.elements(value) : std::span(&value, 1)) {
        if (element.is(Value::Kind::integer) || element.is(Value::Kind::boolean)) {
            argument.terms.push_back({.value = element.payload});
        } else if (element.is(Value::Kind::variable) &&
                   model.variables[element.variable()].type <= VariableType::boolean) {
            argument.terms.push_back({.value = solution.values[element.variable()]});
        } else {
            return {};
        }
    }
    return argument;
}

std::optional<bool> holds_in(const flatzinc::Model& model, const flatzinc::Constraint& constraint,
                             const flatzinc::Assignment& solution) {
    std::vector<Argument> arguments;
    arguments.reserve(constraint.arguments.size);
    for (const Value& value : model.elements(constraint.arguments)) {
        arguments.push_back(ground_argument(model, value, solution));
    }
    if (const auto definition =
            audit::define(flatzinc::kind_of(constraint), std::move(arguments))) {
        const audit::Truth truth = definition->test({});
        return truth == audit::Truth::maybe ? std::nullopt
                                            : std::optional(truth == audit::Truth::yes);
    }
    return holds_on_sets(model, constraint, solution);
}

} // namespace

SolutionCheck check_solution(const flatzinc::Model& model, const flatzinc::Assignment& solution) {
    SolutionCheck check;
    for (std::size_t i = 0; i < model.constraints.size() && !check.violated; ++i) {
        const flatzinc::Constraint& constraint = model.constraints[i];
        if (const std::optional<bool> holds = holds_in(model, constraint, solution); !holds) {
            check.untested.insert(flatzinc::kind_of(constraint));
        } else if (!*holds) {
            check.violated = i;
        }
    }
    return check;
}

} // namespace cptrace
