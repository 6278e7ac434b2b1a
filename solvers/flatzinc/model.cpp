#include <cptrace/solvers/flatzinc/model.hpp>

namespace cptrace::flatzinc {
namespace {

VariableIndex find_root(std::vector<Variable>& variables, VariableIndex index) {
    while (variables[index].representative != index) {
        VariableIndex& up = variables[index].representative;
        up = variables[up].representative;
        index = up;
    }
    return index;
}

bool equates_variables(const Model& model, const Constraint& constraint) {
    const auto arguments = model.elements(constraint.arguments);
    if (arguments.size() != 2 || !arguments[0].is(Value::Kind::variable) ||
        !arguments[1].is(Value::Kind::variable)) {
        return false;
    }
    constexpr std::array equalities{"int_eq", "bool_eq", "set_eq", "float_eq"};
    const VariableType type = model.variables[arguments[0].variable()].type;
    return type == model.variables[arguments[1].variable()].type &&
           constraint.predicate == equalities.at(number(type));
}

} // namespace

std::span<const Value> Model::elements(const Value& value) const {
    if (!value.is(Value::Kind::array) && !value.is(Value::Kind::call)) {
        return {};
    }
    const auto all = std::span(values).subspan(static_cast<std::size_t>(value.payload), value.size);
    return value.is(Value::Kind::call) ? all.subspan(1) : all;
}

std::string_view Model::word(const Value& value) const {
    const auto at = static_cast<std::size_t>(value.payload);
    if (value.is(Value::Kind::call)) {
        return word(values[at]);
    }
    if (value.is(Value::Kind::atom) || value.is(Value::Kind::string)) {
        return std::string_view(*text).substr(at, value.size);
    }
    return {};
}

void merge_equal_variables(Model& model) {
    auto& variables = model.variables;
    for (Constraint& constraint : model.constraints) {
        constraint.merged = equates_variables(model, constraint);
        if (constraint.merged) {
            const auto arguments = model.elements(constraint.arguments);
            const VariableIndex a = find_root(variables, arguments[0].variable());
            const VariableIndex b = find_root(variables, arguments[1].variable());
            variables[std::max(a, b)].representative = std::min(a, b);
        }
    }
    for (VariableIndex index = 0; index < variables.size(); ++index) {
        Variable& variable = variables[index];
        variable.representative = find_root(variables, index);
        Variable& root = variables[variable.representative];
        if (&root == &variable || !variable.bounded) {
            continue;
        }
        if (root.bounded) {
            root.domain.values.intersect(variable.domain.values.ranges());
            root.domain.required.add(variable.domain.required.ranges());
        } else {
            root.domain = variable.domain;
            root.bounded = true;
        }
    }
}

std::string unescape(std::string_view literal) {
    std::string text;
    for (std::size_t i = 0; i < literal.size(); ++i) {
        char c = literal[i];
        if (c == '\\' && i + 1 < literal.size()) {
            c = literal[++i];
            c = c == 'n' ? '\n' : c == 't' ? '\t' : c;
        }
        text += c;
    }
    return text;
}

bool is_generated(std::string_view identifier) {
    return identifier.empty() || identifier.starts_with("X_INTRODUCED");
}

} // namespace cptrace::flatzinc
