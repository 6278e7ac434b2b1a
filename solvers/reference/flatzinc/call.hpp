// The arguments of a FlatZinc constraint or annotation, as the solver's variables and values.
#pragma once

#include <cptrace/solvers/flatzinc/model.hpp>
#include <cptrace/solvers/reference/constraints/learned_table.hpp>
#include <cptrace/solvers/reference/constraints/rule_table.hpp>
#include <cptrace/solvers/reference/constraints/table.hpp>
#include <cptrace/solvers/reference/kernel/solver.hpp>

#include <map>

namespace cptrace::reference {

/// What the constraints of one model share.
struct Translation {
    const flatzinc::Model& model;
    Solver& solver;
    /// By the model's variable index.
    Vars variables;
    /// By the position and the size of the array that has them, and their arity.
    std::map<std::tuple<Value, std::uint32_t, std::size_t>, std::shared_ptr<const Tuples>> tuples;
    /// By their cells and their arity.
    std::map<std::pair<std::vector<Value>, std::size_t>, std::shared_ptr<const TableRules>> rules;
    /// By the positions and the sizes of the arrays that have their rows and rules, and their
    /// arity.
    std::map<std::array<Value, 5>, std::shared_ptr<const LearnedTable>> learned;
};

/// The functions throw Error, which names the argument, if it is of another type.
class Call {
public:
    Call(Translation& translation, std::span<const flatzinc::Value> arguments)
        : translation_(translation), arguments_(arguments) {}

    [[nodiscard]] std::size_t size() const { return arguments_.size(); }
    [[nodiscard]] const Store& store() const { return translation_.solver.store(); }

    [[nodiscard]] Var variable(std::size_t position) const;
    [[nodiscard]] Vars variables(std::size_t position) const;
    [[nodiscard]] Literal literal(std::size_t position) const;
    [[nodiscard]] std::vector<Literal> literals(std::size_t position, bool positive = true) const;
    [[nodiscard]] Value integer(std::size_t position) const;
    [[nodiscard]] std::vector<Value> integers(std::size_t position) const;
    [[nodiscard]] const RangeSet& set(std::size_t position) const;
    [[nodiscard]] std::shared_ptr<const Tuples> tuples(std::size_t position,
                                                       std::size_t arity) const;
    [[nodiscard]] std::shared_ptr<const TableRules> rules(std::size_t position,
                                                          std::size_t arity) const;
    /// The rows are at this position, and the rules at the next.
    [[nodiscard]] std::shared_ptr<const LearnedTable> learned(std::size_t position,
                                                              std::size_t arity) const;
    [[nodiscard]] bool is_constant(std::size_t position) const {
        return !arguments_[position].is(flatzinc::Value::Kind::variable);
    }
    /// Throws unless the arrays at the first so many positions are equally long.
    void require_parallel(std::size_t count) const;

    Reification reification;
    flatzinc::Strength strength = flatzinc::Strength::unspecified;

private:
    [[nodiscard]] Var variable(const flatzinc::Value& value, std::size_t position) const;
    [[nodiscard]] Value integer(const flatzinc::Value& value, std::size_t position) const;
    [[nodiscard]] Literal literal(Var x, std::size_t position) const;
    [[nodiscard]] std::span<const flatzinc::Value> array(std::size_t position) const;

    Translation& translation_;
    std::span<const flatzinc::Value> arguments_;
};

} // namespace cptrace::reference
