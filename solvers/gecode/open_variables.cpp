#include <cptrace/solvers/gecode/open_variables.hpp>

#include <algorithm>

namespace cptrace::gecode {
namespace {

/// The variable's copy in `home`, or null if it is fixed.
template <class Implementation>
Gecode::VarImpBase* copy_if_open(Gecode::Space& home, Gecode::VarImpBase* variable) {
    auto* typed = static_cast<Implementation*>(variable);
    return typed->assigned() ? nullptr : typed->copy(home);
}

} // namespace

OpenVariables::OpenVariables(Gecode::Space& home, const OpenVariables& other) {
    if (other.list_.empty()) {
        return;
    }
    auto* const first = static_cast<OpenVariable*>(home.ralloc(other.list_.size_bytes()));
    OpenVariable* last = first;
    for (const OpenVariable& variable : other.list_) {
        Gecode::VarImpBase* copied = nullptr;
        if (variable.type == VariableType::integer) {
            copied = copy_if_open<Gecode::Int::IntVarImp>(home, variable.implementation);
        } else if (variable.type == VariableType::boolean) {
            copied = copy_if_open<Gecode::Int::BoolVarImp>(home, variable.implementation);
        } else if (variable.type == VariableType::set) {
            copied = copy_if_open<Gecode::Set::SetVarImp>(home, variable.implementation);
        } else {
            copied = copy_if_open<Gecode::Float::FloatVarImp>(home, variable.implementation);
        }
        *last = {copied, variable.id, variable.type};
        last += copied != nullptr ? 1 : 0;
    }
    list_ = {first, last};
}

OpenVariables::OpenVariables(Gecode::Space& home, std::span<const OpenVariable> variables) {
    if (!variables.empty()) {
        list_ = {static_cast<OpenVariable*>(home.ralloc(variables.size_bytes())), variables.size()};
        std::copy(variables.begin(), variables.end(), list_.begin());
    }
}

Domain domain_of(const OpenVariable& variable) {
    using namespace Gecode;
    if (variable.type == VariableType::integer) {
        return {
            to_range_set(Int::IntVarImpFwd(static_cast<Int::IntVarImp*>(variable.implementation)))};
    }
    if (variable.type == VariableType::boolean) {
        const auto* boolean = static_cast<Int::BoolVarImp*>(variable.implementation);
        return {{{boolean->min(), boolean->max()}}};
    }
    if (variable.type == VariableType::set) {
        const Set::SetView view(static_cast<Set::SetVarImp*>(variable.implementation));
        return {to_range_set(Set::LubRanges<Set::SetView>(view)),
                to_range_set(Set::GlbRanges<Set::SetView>(view))};
    }
    const auto* real = static_cast<Float::FloatVarImp*>(variable.implementation);
    return {{{encode_real(real->min()), encode_real(real->max())}}};
}

} // namespace cptrace::gecode
