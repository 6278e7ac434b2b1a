// Turns what Gecode does into events and time samples, at the level asked for.
#pragma once

#include <cptrace/schema/replay.hpp>
#include <cptrace/solvers/gecode/domain_mirror.hpp>
#include <cptrace/solvers/gecode/team.hpp>
#include <cptrace/tracer/emitting/sampler.hpp>

#include <functional>
#include <utility>

namespace cptrace::gecode {

enum class RunOutcome : std::uint8_t { stays, gone, failed };

/// What a trace from Gecode says of itself, whatever the model.
[[nodiscard]] Header header_at(Level level);

class Recorder {
public:
    /// The constraint that a propagator works for, and where its variables are listed.
    struct Owner {
        ConstraintId constraint = ConstraintId::none;
        std::uint32_t first = 0;
        std::uint32_t size = 0;
    };

    /// What a choice point saves of the recorder.
    struct Mark {
        DomainMirror::Mark mirror;
        std::size_t trail = 0;
    };

    /// While it lasts, propagation is sampled as another activity, and neither emitted nor counted.
    class Silence {
    public:
        explicit Silence(Recorder& recorder) : Silence(recorder, Activity::completion) {}
        Silence(Recorder& recorder, Activity activity)
            : recorder_(recorder), level_(std::exchange(recorder.level_, Level::none)),
              propagations_(recorder.propagations_) {
            recorder.running_ = activity;
        }
        Silence(const Silence&) = delete;
        Silence& operator=(const Silence&) = delete;
        ~Silence() {
            recorder_.level_ = level_;
            recorder_.running_ = Activity::propagation;
            recorder_.propagations_ = propagations_;
        }

    private:
        Recorder& recorder_;
        Level level_;
        std::uint64_t propagations_;
    };

    /// `on_drop` is called if the trace passes `max_size`, and recording drops to the search level.
    Recorder(Emitter& emitter, Level level, std::uint64_t max_size, std::function<void()> on_drop);

    /// From now on the tree goes to a worker's log, and nothing to the emitter.
    void divert(WorkerLog& log) {
        log_ = &log;
        level_ = Level::none;
    }

    [[nodiscard]] Level level() const { return level_; }
    [[nodiscard]] Sampler& sampler() { return sampler_; }
    [[nodiscard]] std::uint64_t propagations() const { return propagations_; }

    [[nodiscard]] ConstraintId owner_of(unsigned propagator) const {
        return owners_[propagator].constraint;
    }
    /// Goes on at the search level, if it was at the full one. Returns whether it was.
    bool drop_level();

    // Declarations, in the order of their ids.
    void declare_sources(const Catalog& catalog);
    void declare(const OpenVariable& variable, VariableDeclaration declaration);
    void declare(ConstraintDeclaration declaration);

    /// Records the posting of a declared constraint, which `post` carries out. `watched` are the
    /// variables that its propagators can change.
    Owner post(ConstraintId constraint, std::span<const VariableId> watched, Gecode::Space& space,
               const std::function<void()>& post);

    /// Records a decision, which `commit` carries out.
    template <class Commit>
    void decide(const Decision& decision, Gecode::Space& space, const Commit& commit) {
        if (!space.failed()) {
            const ConstraintId id = before_decision(decision);
            commit();
            after_decision(id, decision.variable, space);
        }
    }

    /// Records a decision for each variable that has changed with no event, as after the commit of
    /// an unknown brancher. New propagators become the owner's.
    void find_decisions(Reason reason, const Owner& owner, Gecode::Space& space,
                        const OpenVariables& variables);
    /// Whether a propagator was made, or one of the variables changed, since the last post.
    [[nodiscard]] bool has_unrecorded(Gecode::Space& space,
                                      std::span<const OpenVariable> variables) const;

    /// The propagators made since the last post keep a heuristic's counts. They work for no
    /// constraint, so they have no events, and their time is the search's.
    void adopt_heuristics(unsigned next_propagator) { adopt({}, next_propagator); }

    Owner before_run(unsigned propagator) {
        const Owner owner = owners_[propagator];
        if (reports(owner)) {
            emitter_.awake(owner.constraint);
        }
        sampler_.enter(running_, owner.constraint);
        return owner;
    }

    /// `successors` is at least the number of propagators that the run created.
    void after_run(const Owner& owner, RunOutcome outcome, std::uint32_t successors,
                   unsigned next_propagator) {
        if (reports(owner)) {
            sampler_.enter(Activity::tracing);
            report_run(owner, outcome, successors);
        }
        adopt(owner, next_propagator);
        if (++propagations_ % runs_per_size_check == 0) [[unlikely]] {
            check_size();
        }
    }

    // The tree. Below the search level, the ids are `none`.
    NodeId choice_point(unsigned alternatives);
    void solution(const Objective& objective);
    void failure();
    void skipped();
    void annotation(std::string name, std::int64_t value);
    /// Comes before the choice point that it is about.
    void saving(Saving how);
    [[nodiscard]] Mark mark();
    /// `variables` are those of a copy that was made at `node`, or of the space itself.
    void back_to(NodeId node, const Mark& mark, OpenVariables& variables);
    void restart(NodeId node, const Mark& mark, OpenVariables& variables);
    /// The search goes on in the copy of the current space that has these.
    void attach(OpenVariables& variables);

private:
    /// A longer list of variables has a bit set of those still open, so that a run of a large
    /// constraint deep in the tree does not look at them all.
    static constexpr std::uint32_t longest_plain_scope = 8;
    static constexpr std::uint64_t runs_per_size_check = 1024;

    [[nodiscard]] bool reports(const Owner& owner) const {
        return level_ == Level::full && owner.constraint != ConstraintId::none;
    }

    /// Gives the propagators that have no owner yet to this one.
    void adopt(const Owner& owner, unsigned next_propagator) {
        if (next_propagator != owners_.size()) [[unlikely]] {
            owners_.resize(next_propagator, owner);
        }
    }

    void report_run(const Owner& owner, RunOutcome outcome, std::uint32_t successors) {
        if (outcome == RunOutcome::failed) {
            return emitter_.reject(owner.constraint);
        }
        report_reductions(owner);
        if ((outcome == RunOutcome::stays && successors == 0) ||
            has_propagators_left(owner.constraint, outcome, successors)) {
            emitter_.suspend(owner.constraint);
        } else {
            emitter_.entail(owner.constraint);
        }
    }

    void report_reductions(const Owner& owner) {
        if (owner.size > longest_plain_scope) {
            return report_open_reductions(owner);
        }
        for (const VariableId id : std::span(scopes_).subspan(owner.first, owner.size)) {
            mirror_.update(owner.constraint, id);
        }
    }

    bool has_propagators_left(ConstraintId constraint, RunOutcome outcome,
                              std::uint32_t successors) {
        if (is_decision(constraint)) {
            return true;
        }
        const std::size_t word = count_words_[number(constraint)];
        const std::uint64_t left =
            words_[word] + successors - (outcome == RunOutcome::gone ? 1 : 0);
        // With none left it never runs again on this branch, so the count can stay as it is.
        if (left != 0 && left != words_[word]) {
            set_word(word, left);
        }
        return left != 0;
    }

    void set_word(std::size_t word, std::uint64_t value) {
        if (marked_) {
            trail_.emplace_back(word, words_[word]);
        }
        words_[word] = value;
    }

    void report_open_reductions(const Owner& owner);
    Owner watch(ConstraintId constraint, std::span<const VariableId> variables);
    ConstraintId before_decision(const Decision& decision);
    void after_decision(ConstraintId id, VariableId variable, Gecode::Space& space);
    void restore(const Mark& mark, OpenVariables& variables);
    void check_size();

    Emitter& emitter_;
    Level level_;
    WorkerLog* log_ = nullptr;
    /// What a propagator's run is sampled as.
    Activity running_ = Activity::propagation;
    std::uint64_t propagations_ = 0;
    /// By propagator id.
    std::vector<Owner> owners_;
    /// The watched variables of each owner. A long list is led by the position of its bit set.
    std::vector<VariableId> scopes_;
    /// By constraint: its place in words_.
    std::vector<std::uint32_t> count_words_;
    /// What backtracking restores: for each constraint, a bound on its number of live propagators;
    /// and the bit sets.
    std::vector<std::uint64_t> words_;
    std::vector<std::pair<std::size_t, std::uint64_t>> trail_;
    bool marked_ = false;
    DomainMirror mirror_;
    std::uint64_t max_size_;
    std::function<void()> on_drop_;
    Sampler sampler_;
};

} // namespace cptrace::gecode
