// The graph of constraints and variables, weighted by reductions.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/analyzers/network/groups.hpp>

namespace cptrace {

/// Needs only the declarations. At the grain of lines, an array is one node, and so are the
/// variables that one line introduced. These are left out if no other line uses them.
class ScopeCounter final : public Analyzer {
public:
    ScopeCounter(const Catalog& catalog, Grain grain)
        : catalog_(catalog), grain_(grain), groups_(catalog, grain) {}

    [[nodiscard]] PortSet needs() const override { return {Port::new_constraint}; }
    void consume(const EventBatch& batch) override;
    [[nodiscard]] Network result() const;

private:
    const Catalog& catalog_;
    Grain grain_;
    ConstraintGroups groups_;
    /// From a group to a variable id.
    EdgeCounts reductions_;
};

} // namespace cptrace
