// Tests a trace against the transition rules.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/schema/rule_checker.hpp>

namespace cptrace {

struct CheckOptions {
    /// By default, the one that the header names.
    std::optional<SolverProfile> profile;
    /// How many violations to keep. All are counted.
    std::uint64_t limit = 100;
};

struct UncheckedRule {
    Rule rule = Rule::port_listed;
    PortSet missing;
};

struct CheckResult {
    SolverProfile profile = SolverProfile::generic;
    std::uint64_t events = 0;
    std::uint64_t violation_count = 0;
    /// The first ones.
    std::vector<Violation> violations;
    /// The rules of the profile that the trace's ports do not allow judging.
    std::vector<UncheckedRule> unchecked;
    /// The event from which the trace is at a lower level, where fewer rules apply.
    std::optional<EventNumber> level_dropped_at;
};

/// Memory is that of the ObservedState.
class Check final : public Analyzer {
public:
    /// The source must outlive it.
    explicit Check(const Source& source, const CheckOptions& options = {});

    [[nodiscard]] PortSet needs() const override { return {}; }
    void consume(const EventBatch& batch) override;
    [[nodiscard]] const CheckResult& result() const { return result_; }

private:
    CheckResult result_;
    RuleChecker checker_;
};

} // namespace cptrace
