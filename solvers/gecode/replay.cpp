// A copy of a space may run its propagators in another order, and so fail elsewhere. The replay
// therefore copies, recomputes and propagates just where the search does.
#include <cptrace/solvers/gecode/replay.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/gecode/fixpoint.hpp>
#include <cptrace/solvers/gecode/posted_model.hpp>
#include <cptrace/solvers/gecode/recipe.hpp>
#include <cptrace/solvers/gecode/rounding.hpp>
#include <cptrace/solvers/minizinc/stored_instance.hpp>

#include <fmt/format.h>

namespace cptrace::gecode {
namespace {

const std::atomic<bool> no_stop = false;

Header replay_header(const Header& recorded) {
    Header header = header_at(Level::full);
    header.goal = recorded.goal;
    header.model = recorded.model;
    header.options = recorded.options;
    header.flatzinc = recorded.flatzinc;
    header.producer = recorded.producer;
    return header;
}

class Replay final : public Replayer {
public:
    Replay(const Source& source, Sink& sink, const std::atomic<bool>& stop)
        : name_(source.name()), stop_(stop),
          instance_(flatzinc::stored_instance(source.header(), source.catalog(), name_)),
          emitter_(sink, replay_header(source.header())),
          recorder_(emitter_, Level::full, UINT64_MAX, {}),
          model_(instance_, flatzinc::stored_options(source.header()), recorder_, &emitter_, stop,
                 [](const std::string& /*note*/) {}) {
        model_.keep_only_decided();
        current_ = std::move(model_.root);
        if (settle()) {
            go_on_in(current_->duplicate());
        }
        rounding_ = std::fegetround();
    }

    void visit(const RecordedNode& node) override try {
        const RoundingScope rounding(rounding_);
        if (node.kind == Port::skipped) {
            emitter_.number_next_node(node.id);
            return recorder_.skipped();
        }
        return_to(node);
        decide(node);
        const bool stable = settle();
        if (stable == (node.kind == Port::failure) && !(stable && node.completion)) {
            diverge(node, stable ? "it does not fail" : "it fails");
        }
        if (node.completion) {
            recorder_.annotation("completion", *node.completion);
        }
        emitter_.number_next_node(node.id);
        if (node.kind == Port::choice_point) {
            save(node);
            recorder_.choice_point(node.alternatives);
        } else {
            node.kind == Port::solution ? accept(node) : recorder_.failure();
            timed_discard(current_, recorder_.sampler());
        }
    } catch (const Gecode::Exception& error) {
        diverge(node, error.what());
    }

    Summary finish(Summary summary) override {
        recorder_.sampler().stop();
        summary.status = status_;
        summary.objective = objective_;
        summary.solve_seconds =
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
        return emitter_.finish(std::move(summary));
    }

private:
    struct Saved {
        NodeId node = NodeId::none;
        Recorder::Mark mark;
        /// Its state is in one of these two.
        std::unique_ptr<ModelSpace> space;
        std::optional<Recipe> recipe;
        /// The children still to come, of which the last takes the space itself. There is no limit
        /// where a restart may come back.
        std::uint64_t uses = 0;
    };

    [[noreturn]] void diverge(const RecordedNode& node, std::string_view how) const {
        throw Error(fmt::format(
            "{}: the replay parts from the recorded search at node {}, where {}. So nothing is "
            "shown. Record it again with --level full.",
            name_, number(node.id), how));
    }

    std::unique_ptr<ModelSpace> copy(const ModelSpace& space) { return copier_.copy(space); }

    std::unique_ptr<ModelSpace> recompute(const Recipe& recipe, const RecordedNode& node) {
        Recipe::Made made = recipe.make(copier_, recorder_, stop_);
        require_going_on();
        if (!made.exact) {
            diverge(node, "a recomputed state differs");
        }
        return std::move(made.space);
    }

    void save(const RecordedNode& node) {
        const bool may_restart = node.from == NodeId::none || node.restarts;
        // The search saves nothing where there is one way on.
        const bool passes = node.alternatives == 1 && recipe_ && !may_restart;
        recorder_.saving(node.saving);
        if (node.saving == Saving::origin) {
            go_on_in(recompute(recipe_.emplace(std::move(current_)), node));
        } else if (node.saving == Saving::copy && !passes) {
            recipe_.reset();
        }
        saved_.push_back({node.id, recorder_.mark(), recipe_ ? nullptr : copy(*current_), recipe_,
                          may_restart ? UINT64_MAX : node.alternatives});
    }

    void require_going_on() const {
        if (stop_) {
            throw Error("interrupted while replaying " + name_);
        }
    }

    void go_on_in(std::unique_ptr<ModelSpace> space) {
        current_ = std::move(space);
        recorder_.attach(current_->open_variables());
    }

    /// Whether the space is stable, and not failed.
    bool settle() {
        const std::uint64_t before = recorder_.propagations();
        const Propagation propagation = propagate(*current_, recorder_, stop_);
        require_going_on();
        if (recipe_ && !recipe_->add_propagation(recorder_.propagations() - before)) {
            recipe_.reset();
        }
        return propagation == Propagation::stable && current_->status() != Gecode::SS_FAILED;
    }

    /// Only a first child goes on in its parent's own space.
    void return_to(const RecordedNode& node) {
        if (saved_.empty() && current_ && node.from == NodeId::none) {
            return;
        }
        const bool still_there =
            current_ && !saved_.empty() && saved_.back().node == node.from && !node.restarts;
        while (!saved_.empty() && saved_.back().node != node.from) {
            saved_.pop_back();
        }
        if (saved_.empty() || saved_.back().uses == 0) {
            diverge(node, saved_.empty() ? "its parent is not on the path"
                                         : "its parent has no alternative left");
        }
        Saved& parent = saved_.back();
        --parent.uses;
        recipe_ = parent.recipe;
        if (still_there) {
            if (parent.space && number(node.id) != number(node.from) + 1) {
                go_on_in(copy(*parent.space));
            }
            return;
        }
        current_ = recipe_            ? recompute(*recipe_, node)
                   : parent.uses == 0 ? std::move(parent.space)
                                      : copy(*parent.space);
        node.restarts ? recorder_.restart(parent.node, parent.mark, current_->open_variables())
                      : recorder_.back_to(parent.node, parent.mark, current_->open_variables());
    }

    /// A bound is propagated before any decision that follows it.
    void decide(const RecordedNode& node) {
        for (const Decision& decision : node.decisions) {
            const bool first = &decision == &node.decisions.front();
            if (first && decision.reason <= Reason::default_search &&
                !model_.splits(*current_, decision)) {
                diverge(node, "its decision does not split a domain");
            }
            // The search's bound on a float is an interval, of which the trace has one end.
            if (decision.reason == Reason::bound &&
                model_.place_of(decision.variable).first == VariableType::real) {
                diverge(node, "a bound on a float cannot be posted exactly");
            }
            recorder_.decide(decision, *current_, [&] { model_.post(*current_, decision); });
            if (recipe_) {
                recipe_->add_change(
                    [this, decision](ModelSpace& space) { model_.post(space, decision); });
            }
            if (decision.reason == Reason::bound && &decision != &node.decisions.back() &&
                !settle()) {
                return;
            }
        }
    }

    void accept(const RecordedNode& node) {
        if (const auto* wanted = std::get_if<std::int64_t>(&node.objective);
            wanted != nullptr && instance_.model.goal != Goal::satisfy) {
            const auto [type, slot] =
                model_.place_of(instance_.description.variable_ids[instance_.model.objective]);
            if (type != VariableType::integer || !current_->iv[slot].assigned() ||
                current_->iv[slot].val() != *wanted) {
                diverge(node, "the objective differs");
            }
        }
        if (current_->status() != Gecode::SS_SOLVED) {
            diverge(node, "a variable is still open");
        }
        recorder_.solution(node.objective);
        // Depth first is not the order in which several workers found them.
        const bool better = instance_.model.goal == Goal::minimize ? node.objective < objective_
                                                                   : node.objective > objective_;
        objective_ = better || status_ == Status::unknown ? node.objective : objective_;
        status_ = Status::satisfiable;
    }

    std::string name_;
    const std::atomic<bool>& stop_;
    flatzinc::Instance instance_;
    Emitter emitter_;
    Recorder recorder_;
    PostedModel model_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    /// Null after a leaf.
    std::unique_ptr<ModelSpace> current_;
    /// As in the search.
    std::optional<Recipe> recipe_;
    Copier copier_{recorder_};
    std::vector<Saved> saved_;
    Status status_ = Status::unknown;
    Objective objective_;
    int rounding_ = FE_TONEAREST;
};

} // namespace

std::unique_ptr<Replayer> make_replayer(const Source& source, Sink& sink,
                                        const std::atomic<bool>* stop) try {
    const Header& header = source.header();
    if (header.solver != "gecode" || header.flatzinc.empty() ||
        !whole_ports(header).contains(
            PortSet{Port::new_constraint, Port::choice_point, Port::back_to, Port::failure})) {
        return nullptr;
    }
    const RoundingScope rounding;
    return std::make_unique<Replay>(source, sink, stop != nullptr ? *stop : no_stop);
} catch (const Gecode::Exception& error) {
    throw Error(fmt::format("{}: Gecode stopped with an error ({})", source.name(), error.what()));
}

} // namespace cptrace::gecode
