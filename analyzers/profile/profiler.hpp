// Says where a run's time and propagation went.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/analyzers/nogoods/constraint_lines.hpp>
#include <cptrace/analyzers/profile/variable_costs.hpp>

namespace cptrace {

/// Time comes from the trace's samples, and never from counts. Needs the samples or the propagation
/// events, and by variable needs those events. Memory is linear in the size of the model.
class Profiler final : public Analyzer {
public:
    /// The source must outlive it.
    Profiler(const Source& source, Grouping by);

    [[nodiscard]] PortSet needs() const override;
    void consume(const EventBatch& batch) override;
    [[nodiscard]] Profile result() const { return result(profile_.by); }
    /// The same run in another grouping, which can be by variable only if the profiler is.
    [[nodiscard]] Profile result(Grouping by) const;
    /// Adds what another has read of the rest of the trace. Neither may be by variable, and the
    /// trace must keep one level and have no analyses of conflicts.
    void add(const Profiler& later);
    /// By constraint id.
    [[nodiscard]] std::vector<Cost> constraint_costs() const;

private:
    struct Account {
        Cost cost;
        /// Whether it has been woken, and has not yet done anything.
        bool idle = false;
    };

    Account& account(const Event& event) {
        return event.subject < accounts_.size() ? accounts_[event.subject] : decisions_;
    }
    void count(const EventBatch& batch);
    void count_analyses(const EventBatch& batch, Learning& learning);
    void count_suspension(const Event& event, const Extra* firing);
    void charge(const Sample& sample);

    const Source& source_;
    Profile profile_;
    std::vector<Account> accounts_;
    Account decisions_;
    bool has_rules_ = false;
    /// By variable id: whether its values count as removed.
    std::vector<std::uint8_t> countable_;
    EventNumber counted_until_ = UINT64_MAX;
    std::optional<VariableCosts> variables_;
    ConstraintLines lines_{source_.catalog()};
};

} // namespace cptrace
