// Tests what propagators do against what their constraints mean.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/analyzers/audit/dictionary.hpp>
#include <cptrace/analyzers/audit/running_box.hpp>
#include <cptrace/analyzers/audit/witness.hpp>
#include <cptrace/schema/state.hpp>

namespace cptrace {

enum class AuditKind : std::uint8_t {
    supported_value_removed,
    non_solution_accepted,
    false_entailment,
    false_rejection,
    /// This one is no fault: a propagator may be as weak as it likes.
    missed_pruning,
};

/// Such as `false-rejection`.
[[nodiscard]] std::string_view name(AuditKind kind);

/// What missed pruning is measured against.
enum class Consistency : std::uint8_t { none, bounds, domain };

struct AuditOptions {
    Consistency consistency = Consistency::bounds;
    /// The most work on one step, in arguments read.
    std::uint64_t effort = 20'000;
};

/// All that one constraint did wrong in one way, shown where the domains were smallest.
struct AuditFinding {
    struct Operand {
        VariableId variable = VariableId::none;
        RangeSet domain;
        /// In the tuple that proves the fault. Missed pruning has none.
        std::optional<std::int64_t> value;
    };

    AuditKind kind = AuditKind::supported_value_removed;
    ConstraintId constraint = ConstraintId::none;
    std::uint64_t count = 0;
    EventNumber first_event = 0;

    EventNumber event = 0;
    std::vector<Operand> operands;
    /// The value that was removed, or that could have been.
    VariableId variable = VariableId::none;
    std::int64_t value = 0;
};

struct AuditResult {
    Consistency consistency = Consistency::bounds;
    /// In order of their first events.
    std::vector<AuditFinding> violations;
    /// The most frequent first.
    std::vector<AuditFinding> missed;

    /// A step is a reduction, a rejection or an entailment, or a constraint at a solution.
    std::uint64_t checked = 0;
    std::uint64_t too_large = 0;
    /// By kind of constraint: the steps of those whose meaning is not known.
    std::map<std::string, std::uint64_t> unknown;
    /// Rejections that the solver may have charged to the wrong constraint.
    std::uint64_t unattributed = 0;
    /// How often a constraint was searched for missed pruning.
    std::uint64_t pruning_checks = 0;
    std::optional<EventNumber> level_dropped_at;
    /// About how many arguments were read in all.
    std::uint64_t work = 0;
};

/// Memory is that of the ObservedState, and of the arguments of the constraints.
class Audit final : public Analyzer {
public:
    /// Both must outlive it. There need be no arguments.
    Audit(const Source& source, const ConstraintArguments* arguments,
          const AuditOptions& options = {});

    [[nodiscard]] PortSet needs() const override { return {Port::new_variable, Port::reduce}; }
    void consume(const EventBatch& batch) override;
    [[nodiscard]] bool satisfied() const override { return result_.level_dropped_at.has_value(); }
    [[nodiscard]] AuditResult result() const;

private:
    struct History {
        /// After steps that were too large, so many more are not even tried.
        std::uint64_t rest = 0;
        std::uint64_t next_rest = 0;
        std::uint64_t fixpoints = 0;
        bool has_run = false;
    };

    void examine(const EventBatch& batch, const Event& event);
    const audit::Definition* load(ConstraintId id);
    const audit::Definition* begin_step(ConstraintId id);
    audit::Witness search(const audit::Definition& definition, bool of_solution,
                          std::size_t first = SIZE_MAX);
    void decide_step(AuditKind kind, ConstraintId id, const audit::Definition& definition,
                     std::size_t target = SIZE_MAX);
    void check_reduction(const Event& event, Ranges removed);
    void follow_reduction(VariableId variable);
    void check_rejection(ConstraintId id);
    void check_rest(const Event& event);
    void check_solution();
    void check_fixpoint();
    void check_pruning(ConstraintId id, const audit::Definition& definition);
    [[nodiscard]] AuditFinding describe(AuditKind kind, ConstraintId id,
                                        const audit::Definition& definition,
                                        std::span<const std::int64_t> tuple) const;
    void add(AuditFinding finding);

    const Catalog& catalog_;
    AuditOptions options_;
    /// Whether the trace promises that a choice point is a fixpoint.
    bool at_fixpoints_;
    bool misplaces_rejections_;
    ObservedState state_;
    audit::Dictionary dictionary_;
    EventNumber event_ = 0;
    audit::Box box_;
    audit::RunningBox running_;

    std::vector<History> histories_;
    /// Since the last node: the constraints that ran, and the non-solutions that they let stand.
    std::vector<ConstraintId> ran_;
    std::vector<AuditFinding> accepted_;
    std::map<std::pair<ConstraintId, AuditKind>, AuditFinding> findings_;
    std::vector<std::uint64_t> unknown_;
    AuditResult result_;
};

} // namespace cptrace
