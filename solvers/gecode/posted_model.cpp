#include <cptrace/solvers/gecode/posted_model.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/gecode/fixpoint.hpp>

namespace cptrace::gecode {
namespace {

ConstraintId post_model(Poster& poster, Recorder& recorder, Emitter* sampled,
                        const std::atomic<bool>& stop) {
    poster.declare(stop);
    if (sampled != nullptr) {
        recorder.sampler().start(*sampled);
    }
    const ConstraintId failed = poster.post_all(stop);
    recorder.sampler().enter(Activity::search);
    return failed;
}

int small_value(const Decision& decision) {
    return static_cast<int>(std::clamp<std::int64_t>(decision.value, INT32_MIN, INT32_MAX));
}

} // namespace

PostedModel::PostedModel(const flatzinc::Instance& instance, const flatzinc::SolveOptions& options,
                         Recorder& recorder, Emitter* sampled, const std::atomic<bool>& stop,
                         const HeuristicReader::Note& note)
    : instance(instance), random(options.seed), root(std::make_unique<ModelSpace>(random)),
      poster(instance, *root, recorder), failed(post_model(poster, recorder, sampled, stop)),
      branching(instance, options, poster.slots(), *root, note) {
    recorder.adopt_heuristics(next_propagator_id(*root));
}

void PostedModel::keep_only_decided() {
    slots = keep_only_needed(*root, instance.model, slots, branching.decided_variables());
}

std::pair<VariableType, int> PostedModel::place_of(VariableId id) const {
    if (number(id) >= instance.description.variable_indices.size()) {
        throw Error(instance.name + ": a decision is on a variable that the model lacks");
    }
    const flatzinc::VariableIndex index = instance.description.variable_indices[number(id)];
    if (slots[index] < 0) {
        throw Error(instance.name + ": a decision is on a variable that the model does not search");
    }
    return {instance.model.variables[index].type, slots[index]};
}

void PostedModel::post(ModelSpace& space, const Decision& decision) const {
    using namespace Gecode;
    constexpr std::array of_integers{IRT_EQ, IRT_NQ, IRT_LE, IRT_LQ, IRT_GR, IRT_GQ};
    constexpr std::array of_floats{FRT_EQ, FRT_NQ, FRT_LE, FRT_LQ, FRT_GR, FRT_GQ};
    const auto [type, slot] = place_of(decision.variable);
    const std::size_t relation = number(decision.relation);
    if ((type == VariableType::set) != (relation >= of_integers.size())) {
        throw Error(instance.name + ": a decision does not fit the type of its variable");
    }
    if (type == VariableType::integer) {
        rel(space, space.iv[slot], of_integers.at(relation), small_value(decision));
    } else if (type == VariableType::boolean) {
        rel(space, space.bv[slot], of_integers.at(relation), small_value(decision));
    } else if (type == VariableType::real) {
        rel(space, space.fv[slot], of_floats.at(relation), decode_real(decision.value));
    } else {
        dom(space, space.sv[slot], decision.relation == Relation::includes ? SRT_SUP : SRT_DISJ,
            small_value(decision));
    }
}

bool PostedModel::splits(const ModelSpace& space, const Decision& decision) const {
    const auto [type, slot] = place_of(decision.variable);
    const int value = small_value(decision);
    if (type == VariableType::integer) {
        const Gecode::IntVar& x = space.iv[slot];
        return decision.relation <= Relation::not_equal ? !x.assigned() && x.in(value)
                                                        : x.min() <= value && value < x.max();
    }
    if (type == VariableType::set) {
        return !space.sv[slot].contains(value) && !space.sv[slot].notContains(value);
    }
    return type == VariableType::boolean
               ? space.bv[slot].none()
               : !space.fv[slot].assigned() && space.fv[slot].in(decode_real(decision.value));
}

} // namespace cptrace::gecode
