#include <cptrace/analyzers/state/user_variable.hpp>

namespace cptrace {
namespace {

Domain if_it_occurs(Domain domain, const Optional& optional, Presence presence) {
    if (presence == Presence::absent) {
        return {};
    }
    return optional.zero_is_absent ? Domain{domain.values - RangeSet{{0, 0}}} : std::move(domain);
}

bool has_one_value(VariableType type, const Domain& domain) {
    return type == VariableType::set    ? domain.values == domain.required
           : type == VariableType::real ? is_tight(domain.values)
                                        : domain.values.is_single();
}

} // namespace

UserVariable user_variable(const Catalog& catalog, const State& state, VariableId id,
                           std::string_view name) {
    const VariableDeclaration& declared = *catalog.find(id);
    const VariableAt* const listed = variable_at(state, id);
    UserVariable variable{listed != nullptr ? *listed : VariableAt{id, declared.domain},
                          declared.domain};
    VariableAt& at = variable.at;
    const auto found = state.optionals.find(name);
    if (found == state.optionals.end()) {
        variable.fixed = has_one_value(declared.type, at.domain);
        return variable;
    }
    const auto& [optional, now, before] = found->second;
    variable.optional = &found->second;
    variable.declared = if_it_occurs(declared.domain, optional, Presence::open);
    at.before = if_it_occurs(at.before.value_or(at.domain), optional, before);
    at.domain = if_it_occurs(at.domain, optional, now);
    if (at.before == at.domain && before == now) {
        at.before.reset();
    }
    variable.fixed = now == Presence::absent ||
                     (now == Presence::present && has_one_value(declared.type, at.domain));
    return variable;
}

} // namespace cptrace
