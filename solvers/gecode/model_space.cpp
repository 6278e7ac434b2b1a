#include <cptrace/solvers/gecode/model_space.hpp>

#include <algorithm>

namespace cptrace::gecode {
namespace {

/// The variable's copy in `home`, or null if it is fixed.
template <class Implementation>
Gecode::VarImpBase* copy_if_open(Gecode::Space& home, Gecode::VarImpBase* variable) {
    auto* typed = static_cast<Implementation*>(variable);
    return typed->assigned() ? nullptr : typed->copy(home);
}

template <class Array, class Arguments>
void keep(Gecode::Space& home, Array& array, const std::vector<int>& positions) {
    Arguments kept;
    for (const int position : positions) {
        kept << array[position];
    }
    array = Array(home, kept);
}

} // namespace

ModelSpace::ModelSpace(ModelSpace& other) : FlatZincSpace(other) {
    if (other.open_.empty()) {
        return;
    }
    auto* const first = static_cast<OpenVariable*>(ralloc(other.open_.size_bytes()));
    OpenVariable* last = first;
    for (const OpenVariable& variable : other.open_) {
        Gecode::VarImpBase* copied = nullptr;
        if (variable.type == VariableType::integer) {
            copied = copy_if_open<Gecode::Int::IntVarImp>(*this, variable.implementation);
        } else if (variable.type == VariableType::boolean) {
            copied = copy_if_open<Gecode::Int::BoolVarImp>(*this, variable.implementation);
        } else if (variable.type == VariableType::set) {
            copied = copy_if_open<Gecode::Set::SetVarImp>(*this, variable.implementation);
        } else {
            copied = copy_if_open<Gecode::Float::FloatVarImp>(*this, variable.implementation);
        }
        *last = {copied, variable.id, variable.type};
        last += copied != nullptr ? 1 : 0;
    }
    open_ = {first, last};
}

void ModelSpace::set_open_variables(std::span<const OpenVariable> variables) {
    open_ = {};
    if (!variables.empty()) {
        open_ = {static_cast<OpenVariable*>(ralloc(variables.size_bytes())), variables.size()};
        std::copy(variables.begin(), variables.end(), open_.begin());
    }
}

bool ModelSpace::needs_completion() const {
    return needAuxVars &&
           !(iv_aux.assigned() && bv_aux.assigned() && sv_aux.assigned() && fv_aux.assigned());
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

} // namespace cptrace::gecode
