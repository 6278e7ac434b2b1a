// Counts whose reductions wake whom.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/analyzers/network/groups.hpp>

namespace cptrace {

/// Where the solver does not say what woke a constraint, it is taken to be a change to its scope
/// since it last ran: another's before its own, then one that fixed a variable before one that
/// moved a bound before any other, and then the latest. Memory is linear in the number of edges.
class WakeupCounter final : public Analyzer {
public:
    WakeupCounter(const Catalog& catalog, Grain grain)
        : catalog_(catalog), groups_(catalog, grain) {}

    [[nodiscard]] PortSet needs() const override { return {Port::awake, Port::reduce}; }
    [[nodiscard]] bool reads_values() const override { return false; }
    void consume(const EventBatch& batch) override;
    [[nodiscard]] Network result() const;

private:
    struct Change {
        /// One more than its event, or 0.
        EventNumber after = 0;
        ConstraintId by = ConstraintId::none;
    };

    /// The latest of any kind, the latest to a bound, and the latest that fixed the variable.
    using Changes = std::array<Change, 3>;

    void awake(const Event& event);
    [[nodiscard]] Change inferred_cause(ConstraintId id) const;

    const Catalog& catalog_;
    ConstraintGroups groups_;
    std::vector<Changes> changes_;
    /// By constraint: one more than the event at which it last became active.
    std::vector<EventNumber> active_since_;
    /// No change before this is still waiting to wake anything.
    EventNumber floor_ = 0;
    EventNumber next_event_ = 0;
    EdgeCounts counts_;
    std::uint64_t seen_ = 0;
    std::uint64_t counted_ = 0;
    bool from_solver_ = false;
};

} // namespace cptrace
