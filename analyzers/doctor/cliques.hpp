// Groups of terms that must all differ, and whether their domains still allow that.
#pragma once

#include <cptrace/schema/arguments.hpp>
#include <cptrace/schema/catalog.hpp>

namespace cptrace::doctor {

struct Clique {
    /// Each is a variable plus a constant.
    std::vector<Term> terms;
    std::vector<ConstraintId> constraints;

    /// Whether the terms can take different values. The domains are by variable id.
    [[nodiscard]] bool can_hold(const std::vector<Domain>& domains) const;
};

/// Cliques of three or more among the binary disequalities, found greedily. A disequality starts a
/// clique only if it is in none yet.
[[nodiscard]] std::vector<Clique> find_cliques(const Catalog& catalog,
                                               const ConstraintArguments* arguments);

} // namespace cptrace::doctor
