// Judges each event against the transition rules, and then applies it to the observed state.
#pragma once

#include <cptrace/schema/explanation_ledger.hpp>
#include <cptrace/schema/rules.hpp>
#include <cptrace/schema/state.hpp>

#include <functional>

namespace cptrace {

/// Applies the rules of a profile that the header's ports allow. An event that breaks a rule still
/// has its effect, so that one fault does not make every later event wrong.
class RuleChecker {
public:
    using Report = std::function<void(Violation)>;

    /// The catalog must outlive the checker, and may grow between batches.
    RuleChecker(const Header& header, const Catalog& catalog, SolverProfile profile, Report report);

    void consume(const EventBatch& batch);

    [[nodiscard]] const ObservedState& state() const { return state_; }
    /// The first level event that took ports away, after which fewer rules apply.
    [[nodiscard]] std::optional<EventNumber> level_dropped_at() const { return level_dropped_at_; }

private:
    void use_ports(PortSet ports);
    [[nodiscard]] bool applies(Rule rule) const { return ((applied_ >> number(rule)) & 1U) != 0; }

    /// Reports the rule if it applies and does not hold. The message is built only then.
    template <class Message>
    void require(Rule rule, bool holds, const Message& message) {
        if (!holds && applies(rule)) [[unlikely]] {
            report_({event_number_, rule, message()});
        }
    }

    // The rules of every trace: rule_checker.cpp.
    void check_generic(const EventBatch& batch, const Event& event);
    void check_new_constraint(const Event& event);
    void check_post(const Event& event);
    void check_node(const Event& event);
    void check_back_to(const Event& event);
    void check_reduce(const Event& event, Ranges values);
    void check_restore(const Event& event, Ranges values);
    void require_status(Rule rule, const Event& event, ConstraintStatus status);
    void require_pending(Rule rule, const Event& event);
    bool require_variable(const Event& event);

    // The rules of the profiles: profile_rules.cpp.
    void check_profile(const EventBatch& batch, const Event& event);
    void check_profile_post(const Event& event);
    void check_profile_awake(const Event& event);
    void check_profile_schedule(const Event& event);
    void check_profile_reduce(const EventBatch& batch, const Event& event);
    void check_profile_node(const Event& event);
    void check_explanation(const EventBatch& batch, const Event& event);
    void check_after_reduce(const Event& event, Range bounds_before);
    void require_may_propagate(const Event& event);
    void require_none_active(Rule rule, const Event& event);
    void require_all_restored();

    const Catalog& catalog_;
    SolverProfile profile_;
    bool depth_first_;
    Report report_;
    ObservedState state_;
    PortSet ports_;
    PortSet absent_;
    std::uint64_t applied_ = 0;
    EventNumber event_number_ = 0;
    std::optional<EventNumber> level_dropped_at_;

    ExplanationLedger ledger_;
    /// Each variable's latest reduction, and the latest post.
    std::vector<EventNumber> reduced_at_;
    EventNumber posted_at_ = 0;
    bool reduced_ = false;
};

} // namespace cptrace
