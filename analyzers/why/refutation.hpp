// Shows that one constraint cannot hold, from as little as possible of what the domains have lost.
#pragma once

#include <cptrace/analyzers/why/why.hpp>

#include <functional>

namespace cptrace {

/// The domains at a point of a path.
struct PathDomains {
    const Catalog& catalog;
    /// By variable id: now, at the path's first node, and one more than the latest entry of the
    /// path that changed it.
    std::vector<Domain> now;
    std::vector<Domain> at_root;
    std::vector<std::size_t> changed_at;
};

/// Collects the premises of one refutation. To explain a removal, it assumes that the variable
/// takes one of the removed values.
class Refutation {
public:
    explicit Refutation(const PathDomains& domains, Fact assumed = {}, bool inside_bounds = false)
        : domains_(domains), assumed_(std::move(assumed)), inside_bounds_(inside_bounds) {}

    [[nodiscard]] bool is_assumed(Term term) const {
        return !term.is_constant() && term.variable == assumed_.variable;
    }
    /// Whether its domain can be relied on with no premise.
    [[nodiscard]] bool is_given(Term term) const { return term.is_constant() || is_assumed(term); }
    /// Whether the assumed values left a hole, which reasoning on bounds does not.
    [[nodiscard]] bool inside_bounds() const { return inside_bounds_; }

    /// Under the assumption, and without it.
    [[nodiscard]] RangeSet values(Term term) const;
    [[nodiscard]] RangeSet unassumed_values(Term term) const;
    /// The same as `values` for a term that is given.
    [[nodiscard]] RangeSet declared(Term term) const;
    [[nodiscard]] RangeSet at_root(Term term) const;
    /// Greater for a term that changed later, and 0 for one that is given or has not changed.
    [[nodiscard]] std::size_t recency(Term term) const;

    /// Adds the premise that the term has none of these values, unless it is given.
    void lacks(Term term, const RangeSet& values);
    void within(Term term, const RangeSet& values) { lacks(term, ~values); }
    /// The same, even for the assumed variable: from what it had lost before.
    void had_lost(Term term, const RangeSet& values);

    std::vector<Fact> premises;
    /// Further values of the assumed variable that the same premises rule out.
    RangeSet also_refuted;

private:
    const PathDomains& domains_;
    Fact assumed_;
    bool inside_bounds_;
};

/// Returns false if it does not see why its constraint cannot hold. No domain is empty, and the
/// assumed variable stands at most once among the constraint's arguments.
using Refuter = std::function<bool(Refutation&)>;

/// Each is empty for a kind that it does not know, or for arguments that do not fit the kind.
[[nodiscard]] Refuter linear_refuter(std::string_view kind, const std::vector<Argument>& arguments);
[[nodiscard]] Refuter global_refuter(std::string_view kind, const std::vector<Argument>& arguments);

/// Refutes `smaller <= larger`.
bool refute_order(Refutation& refutation, Term smaller, Term larger);

/// Whether the arguments are of these kinds: `t` a term, `a` an array, `s` a set.
[[nodiscard]] bool has_form(std::span<const Argument> arguments, std::string_view form);

} // namespace cptrace
