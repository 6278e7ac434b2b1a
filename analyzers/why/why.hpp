// Why a node failed, or a value is gone: the chain of reductions back to the decisions.
#pragma once

#include <cptrace/analyzers/path/path_decision.hpp>
#include <cptrace/analyzers/path/path_reader.hpp>
#include <cptrace/schema/arguments.hpp>

#include <functional>

namespace cptrace {

/// Something that is known of a variable, beyond its declaration.
struct Fact {
    VariableId variable = VariableId::none;
    /// Values that it was declared with, and cannot have.
    RangeSet gone;
    /// Elements that a set must hold.
    RangeSet required;

    [[nodiscard]] bool empty() const { return gone.empty() && required.empty(); }
};

struct WhyStep {
    enum class Kind : std::uint8_t { decision, reduction, failure, folded, derivation };

    Kind kind = Kind::reduction;
    EventNumber event = 0;
    /// The node that it led to, or none if the path ends first.
    NodeId node = NodeId::none;
    /// None for a failure that is an emptied domain, or whose cause the trace does not give.
    ConstraintId constraint = ConstraintId::none;
    /// If the constraint is a decision.
    Decision decision;
    /// For a failure with no constraint: the variable that has no value left, if any.
    std::vector<Fact> conclusions;
    std::vector<Fact> premises;

    /// For folded steps: how many, and one of their constraints for each line. For a failure, the
    /// samples are the other constraints that may have had a part in it.
    std::uint64_t count = 1;
    std::vector<ConstraintId> samples;
    /// Whether they go through the same lines again and again.
    bool repeats = false;
    /// For a derivation: what the rule in `constraint` gave. The samples are what it rested on.
    ConstraintId derived = ConstraintId::none;
    /// For folded steps: how many of them are decisions.
    std::uint64_t decisions = 0;
};

inline constexpr std::array<std::string_view, 5> step_kind_names{"decision", "reduction", "failure",
                                                                 "folded", "derivation"};

/// The named constraints and decisions, with the declared domains, imply the outcome.
struct Why {
    /// A value may also still be present, or never have been in the declared domain.
    enum class Outcome : std::uint8_t { failed, removed, present, never, derived };

    Outcome outcome = Outcome::failed;
    Moment moment;
    /// For a question about a variable: the values asked about or, for `removed`, those explained.
    Fact subject;

    /// Oldest first.
    std::vector<PathDecision> decisions;
    /// All those on the path, named or not.
    std::uint64_t path_decisions = 0;
    /// Ascending, and without the decisions.
    std::vector<ConstraintId> constraints;
    /// The items of the model that they come from, in order.
    std::vector<SourceSpan> places;
    /// In the order of their events.
    std::vector<WhyStep> steps;
    /// With each folded one counted.
    std::uint64_t step_count = 0;

    /// False if the trace gives no cause for a failure, so that everything has to be named.
    bool exact = true;
    /// Whether the solver's own explanations were used.
    bool from_solver = false;
    /// Whether the events, and their numbers in the steps and the decisions, are a replay's.
    bool replayed = false;
    /// For a question about a constraint.
    ConstraintId constraint = ConstraintId::none;
    /// Whether the decisions are too many to show one by one. `decisions` still has them all.
    bool folds_decisions = false;
    /// For `never`: whether the places are constraints that the compiler folded into the domain, or
    /// else the declaration rules the value out. Nothing if that is not known.
    std::optional<bool> is_folded;
};

inline constexpr std::array<std::string_view, 5> outcome_names{"failed", "removed", "present",
                                                               "never", "derived"};

struct Question {
    /// None to ask why the path ends in a failure.
    VariableId variable = VariableId::none;
    /// Empty to ask about all that the variable has lost. For a set, an element that it cannot
    /// hold or must hold.
    std::optional<std::int64_t> value;
    /// Whether to fold repetitive chains, and the middle of any that is longer than `most_steps`.
    /// Decisions are folded only if there are more than `most_steps` of them.
    bool fold = true;
    std::size_t most_steps = 40;
    /// If it is not empty, the question is how the constraint of this label or text was derived.
    std::string constraint;
};

/// Needs the reduce port. With `arguments` it can leave out more. Throws Error if asked for the
/// failure of a path that ends otherwise. Memory is linear in the reductions of the path.
[[nodiscard]] Why explain(PathReader& reader, const Path& path, const Question& question,
                          const ConstraintArguments* arguments = nullptr);

/// Gives a minimal set of the model's constraints with which its compiler rules out a value. It is
/// empty if the declarations do that, and nothing if it cannot be found.
using FoldFinder = std::function<std::optional<std::vector<SourceSpan>>(
    const Header&, const Catalog&, VariableId, std::int64_t)>;

/// For a value that was never possible, puts those constraints in place of the declaration. The
/// finder may be empty.
[[nodiscard]] Why with_folded(Why why, const Source& source, const FoldFinder& find);

} // namespace cptrace
