// Finds the constraint items and the variable declarations in the text of a model.
#pragma once

#include <cptrace/schema/catalog.hpp>

#include <set>

namespace cptrace::flatzinc {

/// Loops and conjunctions that are nested deeper than this are not taken apart.
inline constexpr unsigned max_outline_nesting = 50;

/// The bytes of a file from `first` up to `end`.
struct Stretch {
    /// A position in the list of files.
    std::size_t file = 0;
    std::size_t first = 0;
    std::size_t end = 0;
    std::uint32_t line = 0;
    std::uint32_t last_line = 0;
    /// On one line, without comments. A long one is cut short.
    std::string text;
};

/// An expression that its item requires to hold, once for each value of the loop indices.
struct Conjunct {
    Stretch place;
    std::vector<std::string> indices;
};

struct ConstraintItem {
    /// From the keyword to the semicolon, and just the expression.
    Stretch whole;
    Stretch expression;
    std::string name;
    std::vector<Conjunct> conjuncts;
    std::set<std::string> mentions;
};

/// A variable or an array of them, a function, or anything else that gives a name a meaning.
struct NamedItem {
    std::string name;
    Stretch whole;
    bool is_variable = false;
    /// Of a variable's values or elements, unless it is just a type such as `int`. For a record, a
    /// tuple or an alias, it is the whole type.
    std::optional<Stretch> domain;
    /// In its definition.
    std::set<std::string> mentions;
    /// For a variable with a domain: its whole type, and that type with each domain in it widened
    /// on both sides, by its own width or at least by 10.
    Stretch type;
    std::string wider_type;
};

struct ModelOutline {
    std::vector<ConstraintItem> constraints;
    std::vector<NamedItem> named;
    /// The expressions that define variables, and the objective.
    std::vector<Stretch> definitions;
};

/// Takes any text, and passes over what it does not understand. The files are MiniZinc or FlatZinc.
[[nodiscard]] ModelOutline outline_model(const std::vector<SourceFile>& files);

/// The positions of the variables with a domain that bear on these constraints: those that they
/// mention, also through functions and definitions, and those that are defined from these. With no
/// constraints, it gives them all.
[[nodiscard]] std::vector<std::size_t> domains_behind(const ModelOutline& outline,
                                                      const std::vector<std::size_t>& constraints);

} // namespace cptrace::flatzinc
