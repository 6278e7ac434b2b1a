// The constraint problem of one world, after Brand, Gennari and de Rijke. Each occurrence of an
// outermost box is a variable, which has a third value for "not needed".
#pragma once

#include "formula.hpp"
#include "values.hpp"

#include <cptrace/solvers/reference/constraints/constraints.hpp>
#include <cptrace/solvers/reference/kernel/solver.hpp>

namespace systems::modal {

using cptrace::reference::Value;
using cptrace::reference::Var;
using cptrace::reference::Vars;

struct EncodingOptions {
    /// A clause needs no box if a proposition satisfies it, and otherwise just one.
    bool minimising = true;
    /// No box is true in one place and false in another.
    bool factoring = true;
};

/// How a world's variables and constraints are described in the trace.
struct Labels {
    /// Such as `w2: `.
    std::string prefix;
    cptrace::EnumerationId values = cptrace::EnumerationId::none;
    std::function<cptrace::FrameId(Formula)> path;
};

struct Encoding {
    /// A positive one is `yes` or `unneeded`, and a negative one `no` or `unneeded`.
    std::vector<std::pair<Formula, Var>> boxes;
    /// With the variables that stand for conjunctions inside clauses.
    std::map<Formula, Var> propositions;
};

/// Posts constraints whose solutions make the formula true, if the boxes have those values.
[[nodiscard]] Encoding encode(Formula formula, const Formulas& formulas, EncodingOptions options,
                              const Labels& labels, cptrace::reference::Solver& solver);

} // namespace systems::modal
