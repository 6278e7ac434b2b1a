// The part of Search that keeps the state of a choice point, and comes back to it.
#include <cptrace/solvers/gecode/search.hpp>

namespace cptrace::gecode {

void Search::save(Branch& branch) {
    const std::size_t distance =
        policy_.distance(copier_.bytes(), path_.size(), recorder_.propagations());
    if (distance == 1) {
        recipe_.reset();
        branch.space = copy(*current_);
        return;
    }
    if (recipe_ && recipe_->propagations() < distance) {
        ++statistics_.uncopied;
        recorder_.saving(Saving::recomputed);
    } else {
        recorder_.saving(Saving::origin);
        recipe_.emplace(std::move(current_));
        current_ = recipe_->make(copier_, recorder_, monitor_.stop).space;
        recorder_.attach(current_->open_variables());
    }
    branch.recipe = recipe_;
}

bool Search::restore(Branch& branch) {
    policy_.backtrack();
    recorder_.sampler().enter(Activity::copying);
    recipe_ = branch.recipe;
    recorder_.sampler().enter(Activity::search);
    if (!recipe_) {
        const bool last = branch.next + 1 == branch.choice->alternatives();
        current_ = last ? std::move(branch.space) : copy(*branch.space);
        return true;
    }
    Recipe::Made made = recipe_->make(copier_, recorder_, monitor_.stop);
    if (monitor_.stop) {
        return false;
    }
    current_ = std::move(made.space);
    statistics_.recomputations += recipe_->propagations() > 0 ? 1 : 0;
    // The search is still right, but the recorder's copy of the domains may not be.
    statistics_.inexact |= !made.exact && recorder_.drop_level();
    return true;
}

Propagation Search::settle() {
    const std::uint64_t before = recorder_.propagations();
    const Propagation propagation = propagate(*current_, recorder_, monitor_.stop);
    if (recipe_ && !recipe_->add_propagation(recorder_.propagations() - before)) {
        recipe_.reset();
    }
    return propagation;
}

std::unique_ptr<ModelSpace> Search::copy(const ModelSpace& space) {
    return copier_.copy(space);
}

void Search::discard_current() {
    timed_discard(current_, recorder_.sampler());
}

} // namespace cptrace::gecode
