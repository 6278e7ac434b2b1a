// Tells an emitter what the engine does. docs/rules.md has the events.
#pragma once

#include <cptrace/solvers/rules/program/program.hpp>
#include <cptrace/tracer/emitting/sampler.hpp>

namespace cptrace::rules {

/// Each constraint and variable is a declaration, which readers keep in memory.
inline constexpr std::uint64_t most_declarations = 1'000'000;

[[nodiscard]] Header make_header(const Program& program, Level recorded);

/// A cause is a small integer, which stands for a rule and perhaps for one of its firings.
///
/// Most of the engine's choices are dropped before anything has happened. So a choice becomes a
/// node only when something does, or if it is a disjunction that the user wrote.
class Recorder {
public:
    /// It drops to the search level past `max_size`, or `most_declarations`, and calls `on_drop`.
    Recorder(const Program& program, Emitter& emitter, Level level, std::uint64_t max_size,
             std::function<void()> on_drop);

    [[nodiscard]] static Term cause_of(const Rule& rule) { return Term::small(rule.number); }
    [[nodiscard]] Term query_cause() const { return Term::small(std::ssize(program_.rules)); }
    void declare(Term variable, const std::string& name);
    /// The time from now on is that of the cause's rule.
    void serve(Term cause) { sampler_.enter(Activity::propagation, rule_of(cause)); }

    /// `term` is the constraint as it is written.
    void post(Term cause, Term held, Term term);
    void awake(Term held, Term variable);
    void suspend(Term held);
    void attempt(const Rule& rule);
    /// Returns the cause of what its body does. The heads that it removes are already dead.
    Term firing(const Rule& rule, std::span<const Term> heads);
    void binding(Term cause, Term variable);

    /// The choice of a condition or a guard is no decision of the search.
    void add_choice(bool decides) { choices_.push_back(decides); }
    void cut_choices(std::size_t count);
    void announce_choices();
    /// Whether a failure now ends a branch of the tree.
    [[nodiscard]] bool would_leave_branch() const { return nodes_.size() == choices_.size(); }
    void failure(Term cause, Term goal, bool quoted);
    void solution();
    /// Just before the engine takes its latest choice.
    void back_to_latest();
    /// Ends what is active, and the sampling.
    void finish();

private:
    struct Traced {
        ConstraintId id = ConstraintId::none;
        std::vector<VariableId> scope;
        bool active = false;
    };

    struct Node {
        NodeId id = NodeId::none;
        std::size_t bindings = 0;
        std::size_t switches = 0;
    };

    static constexpr unsigned rule_bits = 32;

    [[nodiscard]] static ConstraintId rule_of(Term cause) {
        return ConstraintId{static_cast<std::uint32_t>(cause.value())};
    }
    void declare_rule(const std::string& name, std::string_view kind, const Place& place);
    FrameId frame_of(const Place& place);
    bool prepare();
    void end_attempt();
    void switch_to(std::size_t serial, bool active);
    VariableId id_of(Term variable);
    std::string text_of(Term term, std::vector<VariableId>& scope, bool quoted = true);
    ConstraintId enter(Term cause, Term term, ConstraintDeclaration declaration);
    void add_bindings_in(Term term, std::vector<ConstraintId>& premises);
    void add_bindings(std::span<const VariableId> scope, std::vector<ConstraintId>& premises);

    const Program& program_;
    Emitter& emitter_;
    bool full_;
    std::uint64_t max_size_;
    std::function<void()> on_drop_;
    Sampler sampler_;
    std::uint64_t declarations_ = 0;

    /// By the number of each rule, and of each predicate.
    std::vector<FrameId> rule_frames_;
    std::vector<FrameId> predicate_frames_;
    ConstraintId attempted_ = ConstraintId::none;
    /// What each firing rests on.
    std::deque<std::vector<ConstraintId>> premises_;
    /// By serial number.
    std::deque<Traced> constraints_;
    std::unordered_map<std::int64_t, VariableId> variables_;
    /// By variable id: its name, and the equation that binds it on the current path.
    std::vector<std::string> names_;
    std::vector<Traced> equations_;
    std::unordered_map<std::string, EnumerationId> terms_;

    std::vector<bool> choices_;
    /// Of the oldest choices.
    std::vector<Node> nodes_;
    /// What backtracking must undo: bindings, and changes between active and sleeping.
    std::vector<VariableId> bindings_;
    std::vector<std::size_t> switches_;
    /// Whether nothing has happened since the branch began, so that the next post is its decision.
    bool at_branch_ = false;
};

} // namespace cptrace::rules
