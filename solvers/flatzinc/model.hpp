// A FlatZinc model, as parsed.
#pragma once

#include <cptrace/schema/catalog.hpp>
#include <cptrace/schema/header.hpp>

#include <memory>

namespace cptrace::flatzinc {

/// A position in Model::variables.
using VariableIndex = std::uint32_t;
inline constexpr VariableIndex no_variable = UINT32_MAX;

/// An argument or an annotation. Whatever does not fit in it is kept by the Model.
struct Value {
    enum class Kind : std::uint8_t {
        boolean,
        integer,
        real,
        set,
        real_range,
        variable,
        array,
        string,
        atom,
        call,
    };

    Kind kind = Kind::integer;
    std::uint32_t size = 0;
    /// A Boolean or an integer, the bits of a float, or a position in the Model.
    std::int64_t payload = 0;

    [[nodiscard]] bool is(Kind other) const { return kind == other; }
    [[nodiscard]] double real() const { return std::bit_cast<double>(payload); }
    [[nodiscard]] VariableIndex variable() const { return static_cast<VariableIndex>(payload); }
};

struct Variable {
    /// Empty for an element that its array spells out.
    std::string_view name;
    /// The `mzn_path` annotation, with its escapes.
    std::string_view path;
    VariableType type = VariableType::integer;
    /// For a representative, what is left by all the variables that are equal to it.
    Domain domain;
    /// Whether there is a domain at all. If not, it is the solver's widest.
    bool bounded = false;
    /// The first of the variables that are declared or constrained to equal this one.
    VariableIndex representative = no_variable;
    /// Printed on its own.
    bool output = false;
    /// Not printed, alone or in an array, and not a constant of an array.
    bool hidden = true;
    /// Functionally defined by a constraint.
    bool defined = false;
    /// Marked `var_is_introduced`.
    bool introduced = false;
    std::uint32_t line = 0;
};

struct Array {
    std::string_view name;
    std::string_view path;
    Value elements;
    bool of_variables = false;
    bool output = false;
    /// From `output_array`.
    std::vector<Range> index_sets;
};

enum class Strength : std::uint8_t { unspecified, bounds, domain, value };

struct Constraint {
    std::string_view predicate;
    Value arguments;
    std::string_view path;
    /// From `mzn_constraint_name` and `mzn_expression_name`, with their escapes.
    std::string_view name;
    std::string_view expression_name;
    VariableIndex defines = no_variable;
    Strength strength = Strength::unspecified;
    /// An equality of two variables, which holds because they share a representative.
    bool merged = false;
    std::uint32_t line = 0;
};

/// A constraint that is posted otherwise than plain MiniZinc on Gecode would post it.
struct Departure {
    /// Its position in the model.
    std::size_t constraint = 0;
    /// One of those that departures.cpp explains.
    std::string_view reason;
};

struct Model {
    /// The views in the model point into it.
    std::shared_ptr<const std::string> text;
    std::vector<Value> values;
    std::vector<RangeSet> sets;

    std::vector<Variable> variables;
    std::vector<Array> arrays;
    std::vector<Constraint> constraints;

    Goal goal = Goal::satisfy;
    VariableIndex objective = no_variable;
    /// The solve item's annotations, as an array.
    Value search{Value::Kind::array};
    std::uint32_t solve_line = 0;

    /// From the solver library's `cptrace_avoids` annotations.
    std::vector<Departure> departures;
    /// Other FlatZinc, into which borrowed paths point.
    std::vector<std::shared_ptr<const std::string>> path_texts;

    /// An array's elements, or a call's arguments. Empty for any other value.
    [[nodiscard]] std::span<const Value> elements(const Value& value) const;
    /// An atom, a call's name, or a string with its escapes. Empty for any other value.
    [[nodiscard]] std::string_view word(const Value& value) const;
    /// Of a set, or of a range of floats.
    [[nodiscard]] const RangeSet& set(const Value& value) const {
        return sets[static_cast<std::size_t>(value.payload)];
    }
    [[nodiscard]] VariableIndex representative(VariableIndex index) const {
        return variables[index].representative;
    }

    /// Calls `visit` with each variable among a constraint's arguments.
    template <class Visit>
    void for_each_variable(const Value& value, const Visit& visit) const {
        if (value.is(Value::Kind::variable)) {
            visit(value.variable());
        }
        for (const Value& element : elements(value)) {
            for_each_variable(element, visit);
        }
    }
};

/// Gives variables that are equal one representative, as Gecode's own front end does.
void merge_equal_variables(Model& model);

/// A string literal's text, without its escapes.
[[nodiscard]] std::string unescape(std::string_view literal);

/// Whether the compiler made up this identifier.
[[nodiscard]] bool is_generated(std::string_view identifier);

} // namespace cptrace::flatzinc
