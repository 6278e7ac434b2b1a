// What constraints mean, written from their specifications and apart from any propagator.
#pragma once

#include <cptrace/analyzers/audit/box.hpp>

#include <map>

namespace cptrace::audit {

/// The left side of a linear constraint, with weights so small that it cannot overflow.
struct Sum {
    /// By position in the box.
    std::vector<Wide> weights;
    Wide constant = 0;
};

struct Definition {
    Test test;
    /// The variables that the positions of a box stand for.
    std::vector<VariableId> variables;
    /// About how many steps the test takes.
    std::uint64_t cost = 1;
    /// If the test reads most of its terms only through this.
    std::optional<Sum> sum;
};

/// `kind` is a FlatZinc predicate. Nothing if it is unknown, or its arguments do not fit it.
[[nodiscard]] std::optional<Definition> define(std::string_view kind,
                                               std::vector<Argument> arguments);

/// A predicate's arguments, over positions in the box.
struct Operands {
    std::span<const Argument> arguments;

    [[nodiscard]] Term term(std::size_t i) const { return arguments[i].terms.front(); }
    [[nodiscard]] const std::vector<Term>& array(std::size_t i) const { return arguments[i].terms; }
    [[nodiscard]] const RangeSet& set(std::size_t i) const { return arguments[i].set; }
};

struct Meaning {
    /// A letter for each argument: `t` a term, `k` a constant, `s` a set, `a` an array, and `c` an
    /// array of constants. `A` and `C` are arrays that are as long as the first one.
    std::string_view form;
    /// It may return null for arguments that mean nothing.
    Test (*make)(const Operands&);
};

using Meanings = std::multimap<std::string, Meaning, std::less<>>;

void add_built_ins(Meanings& meanings);
void add_globals(Meanings& meanings);
void add_rarer_globals(Meanings& meanings);

} // namespace cptrace::audit
