#include <cptrace/solvers/gecode/recipe.hpp>

#include <cptrace/solvers/gecode/fixpoint.hpp>

namespace cptrace::gecode {

void Recipe::add_change(Change change) {
    last_ = std::make_shared<const Step>(Step{std::move(last_), std::move(change)});
}

bool Recipe::add_propagation(std::uint64_t runs) {
    last_ = std::make_shared<const Step>(Step{std::move(last_), {}, runs});
    return ++propagations_ <= longest;
}

Recipe::Made Recipe::make(Copier& copier, Recorder& recorder, const std::atomic<bool>& stop) const {
    Made made{copier.copy(*origin_)};
    std::vector<const Step*> steps;
    for (const Step* step = last_.get(); step != nullptr; step = step->before.get()) {
        steps.push_back(step);
    }
    const Recorder::Silence silence(recorder, Activity::copying);
    for (; !steps.empty() && !stop && !made.space->failed(); steps.pop_back()) {
        const Step& step = *steps.back();
        if (step.change) {
            step.change(*made.space);
            continue;
        }
        const std::uint64_t before = recorder.propagations();
        const bool stable = propagate(*made.space, recorder, stop) == Propagation::stable;
        made.exact = made.exact && stable && recorder.propagations() - before == step.runs;
    }
    return made;
}

} // namespace cptrace::gecode
