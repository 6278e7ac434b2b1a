// Writes FlatZinc constraints as a modeller would.
#pragma once

#include <cptrace/solvers/flatzinc/model.hpp>

namespace cptrace::flatzinc {

struct Expression {
    std::string text;
    /// Whether it needs brackets inside another expression.
    bool compound = false;
};

/// What the writer asks of the variables that it meets.
class Vocabulary {
public:
    Vocabulary() = default;
    Vocabulary(const Vocabulary&) = delete;
    Vocabulary& operator=(const Vocabulary&) = delete;
    virtual ~Vocabulary() = default;

    [[nodiscard]] virtual Expression variable(VariableIndex index) = 0;
    /// An integer that is compared with a variable, by its name if the variable has an enum.
    [[nodiscard]] virtual std::string value_of(VariableIndex index, std::int64_t value) = 0;
    /// The user's name for a whole array, or empty.
    [[nodiscard]] virtual std::string array_name(const Value& array) = 0;
};

/// The predicate without a solver's prefix: `gecode_table_int` is `table_int`. MiniZinc's own
/// library for Gecode has other names for some, such as `fzn_count_eq` for `count`.
[[nodiscard]] std::string_view kind_of(const Constraint& constraint);

/// The variable that the constraint gives as a function of its other arguments, or none.
[[nodiscard]] VariableIndex result_of(const Model& model, const Constraint& constraint);

/// That function, such as `q[1] + 3`. The constraint must have a result.
[[nodiscard]] Expression write_definition(const Model& model, const Constraint& constraint,
                                          Vocabulary& vocabulary);

/// The whole constraint, such as `start[2] + 3 <= start[5]`. Long lists are cut short.
[[nodiscard]] std::string write_constraint(const Model& model, const Constraint& constraint,
                                           Vocabulary& vocabulary);

} // namespace cptrace::flatzinc
