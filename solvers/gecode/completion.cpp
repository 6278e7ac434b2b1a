#include <cptrace/solvers/gecode/completion.hpp>

#include <cptrace/solvers/gecode/fixpoint.hpp>

#include <gecode/search.hh>

namespace cptrace::gecode {
namespace {

/// A depth-first search that copies and recomputes where Gecode's default engine would. That
/// decides which propagators fail, and their failure counts steer the main search afterwards.
class NestedSearch {
public:
    NestedSearch(Recorder& recorder, const std::atomic<bool>& stop)
        : recorder_(recorder), stop_(stop) {}

    Completion run(std::unique_ptr<ModelSpace> space) {
        Completion result;
        while (!stop_.load(std::memory_order_relaxed)) {
            if (!space && path_.empty()) {
                result.possible = false;
                break;
            }
            if (!space) {
                space = recompute();
                continue;
            }
            ++result.nodes;
            if (!settle(*space)) {
                space.reset();
                next_alternative();
            } else if (space->status() == Gecode::SS_SOLVED) {
                result.possible = true;
                break;
            } else {
                descend(*space);
            }
        }
        return result;
    }

private:
    struct Edge {
        /// Null unless a copy was made here.
        std::unique_ptr<ModelSpace> space;
        std::unique_ptr<const Gecode::Choice> choice;
        unsigned alternative = 0;

        [[nodiscard]] bool last() const { return alternative + 1 >= choice->alternatives(); }
    };

    bool settle(ModelSpace& space) {
        const bool stable = propagate(space, recorder_, stop_) == Propagation::stable;
        recorder_.sampler().enter(Activity::completion);
        return stable;
    }

    void descend(ModelSpace& space) {
        const bool copy = distance_ == 0 || distance_ >= Gecode::Search::Config::c_d;
        distance_ = copy ? 1 : distance_ + 1;
        Edge& edge = path_.emplace_back();
        edge.space = copy ? space.duplicate() : nullptr;
        edge.choice.reset(space.choice());
        space.commit(*edge.choice, 0);
    }

    void next_alternative() {
        while (!path_.empty() && path_.back().last()) {
            path_.pop_back();
        }
        if (!path_.empty()) {
            ++path_.back().alternative;
        }
    }

    /// The space of the next alternative, or null if a space on the way to it failed.
    std::unique_ptr<ModelSpace> recompute() {
        if (Edge& top = path_.back(); top.space && top.last()) {
            std::unique_ptr<ModelSpace> space = std::move(top.space);
            space->commit(*top.choice, top.alternative);
            path_.pop_back();
            distance_ = 0;
            return space;
        }
        std::size_t at = path_.size() - 1;
        while (!path_[at].space) {
            --at;
        }
        distance_ = path_.size() - at;
        std::unique_ptr<ModelSpace> space = path_[at].space->duplicate();
        const auto step = [&] {
            space->commit(*path_[at].choice, path_[at].alternative);
            ++at;
        };
        // A long way is halved by a new copy, at an edge that still has an alternative.
        if (distance_ >= Gecode::Search::Config::a_d) {
            const std::size_t middle = at + distance_ / 2;
            while (at < middle || (at < path_.size() && path_[at].last())) {
                step();
            }
            if (at + 1 < path_.size() && !keep_copy(*space, at)) {
                return nullptr;
            }
        }
        while (at < path_.size()) {
            step();
        }
        return space;
    }

    bool keep_copy(ModelSpace& space, std::size_t at) {
        if (!settle(space)) {
            path_.resize(at);
            next_alternative();
            return false;
        }
        (void)space.status();
        path_[at].space = space.duplicate();
        distance_ = path_.size() - at;
        return true;
    }

    Recorder& recorder_;
    const std::atomic<bool>& stop_;
    std::vector<Edge> path_;
    /// The number of edges since the last copy.
    std::size_t distance_ = 0;
};

} // namespace

Completion complete(const ModelSpace& space, const Heuristics& heuristics, Recorder& recorder,
                    const std::atomic<bool>& stop) {
    const Recorder::Silence silence(recorder);
    recorder.sampler().enter(Activity::completion);
    std::unique_ptr<ModelSpace> copy = space.duplicate();
    copy->needAuxVars = false;
    copy->open_variables() = {};
    branch(*copy, copy->iv_aux, heuristics.integer.variable, heuristics.integer.value);
    branch(*copy, copy->bv_aux, heuristics.boolean.variable, heuristics.boolean.value);
    branch(*copy, copy->sv_aux, heuristics.set.variable, heuristics.set.value);
    branch(*copy, copy->fv_aux, heuristics.real.variable, heuristics.real.value);
    const Completion result = NestedSearch(recorder, stop).run(std::move(copy));
    recorder.sampler().enter(Activity::search);
    return result;
}

} // namespace cptrace::gecode
