#include <cptrace/solvers/reference/flatzinc/call.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

namespace cptrace::reference {
namespace {

using Kind = flatzinc::Value::Kind;

[[noreturn]] void wrong_type(std::size_t position, std::string_view wanted) {
    throw Error(fmt::format("argument {} needs {}", position + 1, wanted));
}

} // namespace

Var Call::variable(const flatzinc::Value& value, std::size_t position) const {
    return value.is(Kind::variable) ? translation_.variables[value.variable()]
                                    : translation_.solver.constant(integer(value, position));
}

Value Call::integer(const flatzinc::Value& value, std::size_t position) const {
    if (value.is(Kind::variable) && store().fixed(variable(value, position))) {
        return store().value(variable(value, position));
    }
    if (!value.is(Kind::integer) && !value.is(Kind::boolean)) {
        wrong_type(position, value.is(Kind::variable) ? "constants" : "integers or Booleans");
    }
    return value.payload;
}

Literal Call::literal(Var x, std::size_t position) const {
    if (store().min(x) < 0 || store().max(x) > 1) {
        wrong_type(position, "Booleans");
    }
    return {x};
}

std::span<const flatzinc::Value> Call::array(std::size_t position) const {
    if (!arguments_[position].is(Kind::array)) {
        wrong_type(position, "an array");
    }
    return translation_.model.elements(arguments_[position]);
}

Var Call::variable(std::size_t position) const {
    return variable(arguments_[position], position);
}

Vars Call::variables(std::size_t position) const {
    Vars variables;
    for (const flatzinc::Value& value : array(position)) {
        variables.push_back(variable(value, position));
    }
    return variables;
}

Literal Call::literal(std::size_t position) const {
    return literal(variable(position), position);
}

std::vector<Literal> Call::literals(std::size_t position, bool positive) const {
    std::vector<Literal> literals;
    for (const Var x : variables(position)) {
        literals.push_back(positive ? literal(x, position) : !literal(x, position));
    }
    return literals;
}

Value Call::integer(std::size_t position) const {
    return integer(arguments_[position], position);
}

std::vector<Value> Call::integers(std::size_t position) const {
    std::vector<Value> integers;
    for (const flatzinc::Value& value : array(position)) {
        integers.push_back(integer(value, position));
    }
    return integers;
}

const RangeSet& Call::set(std::size_t position) const {
    if (!arguments_[position].is(Kind::set)) {
        wrong_type(position, "a constant set");
    }
    return translation_.model.set(arguments_[position]);
}

std::shared_ptr<const Tuples> Call::tuples(std::size_t position, std::size_t arity) const {
    auto& tuples =
        translation_.tuples[{arguments_[position].payload, array(position).size(), arity}];
    if (!tuples) {
        tuples = std::make_shared<const Tuples>(integers(position), arity);
    }
    return tuples;
}

std::shared_ptr<const TableRules> Call::rules(std::size_t position, std::size_t arity) const {
    auto& [key, known] = *translation_.rules.try_emplace({integers(position), arity}).first;
    return known ? known : known = std::make_shared<TableRules>(key.first, arity);
}

std::shared_ptr<const LearnedTable> Call::learned(std::size_t position, std::size_t arity) const {
    auto& known = translation_.learned[{
        arguments_[position].payload, std::ssize(array(position)), arguments_[position + 1].payload,
        std::ssize(array(position + 1)), static_cast<Value>(arity)}];
    if (!known) {
        known = std::make_shared<LearnedTable>(rules::NumberTable(integers(position), arity),
                                               integers(position + 1));
    }
    return known;
}

void Call::require_parallel(std::size_t count) const {
    for (std::size_t position = 1; position < count; ++position) {
        if (array(position).size() != array(0).size()) {
            throw Error(fmt::format("arguments 1 and {} differ in length", position + 1));
        }
    }
}

} // namespace cptrace::reference
