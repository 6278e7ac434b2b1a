#include <cptrace/solvers/gecode/model_space.hpp>

#include <algorithm>

namespace cptrace::gecode {
namespace {

template <class Array, class Arguments>
void keep(Gecode::Space& home, Array& array, const std::vector<int>& positions) {
    Arguments kept;
    for (const int position : positions) {
        kept << array[position];
    }
    array = Array(home, kept);
}

} // namespace

ModelSpace::ModelSpace(ModelSpace& other) : FlatZincSpace(other), open_(*this, other.open_) {}

bool ModelSpace::needs_completion() const {
    return needAuxVars &&
           !(iv_aux.assigned() && bv_aux.assigned() && sv_aux.assigned() && fv_aux.assigned());
}

std::unique_ptr<ModelSpace> timed_copy(const ModelSpace& space, Sampler& sampler) {
    sampler.enter(Activity::copying);
    std::unique_ptr<ModelSpace> result = space.duplicate();
    sampler.enter(Activity::search);
    return result;
}

void timed_discard(std::unique_ptr<ModelSpace>& space, Sampler& sampler) {
    sampler.enter(Activity::copying);
    space.reset();
    sampler.enter(Activity::search);
}

Slots keep_only_needed(ModelSpace& space, const flatzinc::Model& model, const Slots& slots,
                       std::span<const flatzinc::VariableIndex> also) {
    Slots kept(slots.size(), -1);
    std::array<std::vector<int>, 4> positions;
    const auto add = [&](flatzinc::VariableIndex index) {
        if (index != flatzinc::no_variable && kept[index] < 0) {
            auto& of_type = positions.at(number(model.variables[index].type));
            kept[index] = static_cast<int>(of_type.size());
            of_type.push_back(slots[index]);
        }
    };
    add(model.objective);
    std::for_each(also.begin(), also.end(), add);
    for (flatzinc::VariableIndex index = 0; index < model.variables.size(); ++index) {
        if (model.variables[index].output) {
            add(index);
        }
    }
    for (const flatzinc::Array& array : model.arrays) {
        if (array.output) {
            model.for_each_variable(array.elements, add);
        }
    }
    using namespace Gecode;
    keep<IntVarArray, IntVarArgs>(space, space.iv, positions[number(VariableType::integer)]);
    keep<BoolVarArray, BoolVarArgs>(space, space.bv, positions[number(VariableType::boolean)]);
    keep<SetVarArray, SetVarArgs>(space, space.sv, positions[number(VariableType::set)]);
    keep<FloatVarArray, FloatVarArgs>(space, space.fv, positions[number(VariableType::real)]);
    return kept;
}

Objective objective_bound(const ModelSpace& space, const flatzinc::Model& model,
                          const Slots& slots) {
    if (model.goal == Goal::satisfy || space.failed() || slots[model.objective] < 0) {
        return {};
    }
    const bool is_lower = model.goal == Goal::minimize;
    const int slot = slots[model.objective];
    if (model.variables[model.objective].type == VariableType::real) {
        constexpr double unbounded = 1e49;
        const double bound = is_lower ? space.fv[slot].min() : space.fv[slot].max();
        return std::abs(bound) < unbounded ? Objective(bound) : Objective();
    }
    const std::int64_t bound = is_lower ? space.iv[slot].min() : space.iv[slot].max();
    return std::abs(bound) < Gecode::Int::Limits::max / 2 ? Objective(bound) : Objective();
}

} // namespace cptrace::gecode
