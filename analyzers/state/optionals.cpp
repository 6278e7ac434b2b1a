#include <cptrace/analyzers/state/optionals.hpp>

#include <cptrace/schema/model_notes.hpp>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace cptrace {
namespace {

using Optionals = std::map<std::string, Optional, std::less<>>;

/// MiniZinc's library makes the value of an optional in `opt_internal_int` and its like.
bool makes_optional(const Frame* frame) {
    return frame->kind == FrameKind::call && frame->name.find("opt_internal") != std::string::npos;
}

template <class Visit>
void for_each_user_name(const Catalog& catalog, const Visit& visit) {
    for (std::uint32_t id = 0; id < catalog.variables.size(); ++id) {
        if (const VariableDeclaration& variable = catalog.variables[id]; !variable.introduced) {
            visit(variable.name, VariableId{id});
            for (const std::string& alias : variable.aliases) {
                visit(alias, VariableId{id});
            }
        }
    }
}

/// What a variable's path says of it. A trace may lack the note, and have only the library's call.
std::optional<Optional> read_path(const Catalog& catalog, const std::string& name, VariableId id) {
    const Frame* const innermost = catalog.find(catalog.find(id)->path);
    if (innermost == nullptr || (innermost->value.empty() && !makes_optional(innermost))) {
        return std::nullopt;
    }
    for (const Frame* frame : catalog.stack(catalog.find(id)->path)) {
        if (frame->name == occurs_name(name)) {
            return Optional{.value = id,
                            .fixed = frame->value == always_occurs  ? Presence::present
                                     : frame->value == never_occurs ? Presence::absent
                                                                    : Presence::unknown,
                            .zero_is_absent = frame->value == occurs_unless_zero};
        }
    }
    const bool is_value = name == catalog.find(id)->name && !name.starts_with("occurs(");
    return is_value && makes_optional(innermost) ? std::optional(Optional{id}) : std::nullopt;
}

/// The variables of the library's `occurs <-> value != 0`.
std::unordered_set<VariableId> absent_at_zero(const Catalog& catalog) {
    std::unordered_set<VariableId> found;
    for (const ConstraintDeclaration& constraint : catalog.constraints) {
        if ((constraint.kind == "int_ne" || constraint.kind == "int_ne_reif") &&
            !constraint.scope.empty() &&
            std::ranges::any_of(catalog.stack(constraint.path), makes_optional)) {
            found.insert(constraint.scope.front());
        }
    }
    return found;
}

} // namespace

Presence Optional::presence(const RangeSet& values, const RangeSet* occurs_values) const {
    if (occurs_values != nullptr && occurs_values->is_single()) {
        return occurs_values->min() != 0 ? Presence::present : Presence::absent;
    }
    if (fixed != Presence::unknown) {
        return fixed;
    }
    if (zero_is_absent && values == RangeSet{{0, 0}}) {
        return Presence::absent;
    }
    if ((zero_is_absent || (absent_is_zero && occurs_values == nullptr)) && !values.contains(0)) {
        return Presence::present;
    }
    return zero_is_absent || occurs_values != nullptr ? Presence::open : Presence::unknown;
}

Optionals optionals_of(const Catalog& catalog) {
    std::unordered_map<std::string_view, VariableId> booleans;
    for_each_user_name(catalog, [&](const std::string& name, VariableId id) {
        if (name.starts_with("occurs(")) {
            booleans.emplace(name, id);
        }
    });
    Optionals optionals;
    for_each_user_name(catalog, [&](const std::string& name, VariableId id) {
        const auto occurs = booleans.empty() ? booleans.end() : booleans.find(occurs_name(name));
        if (occurs != booleans.end()) {
            optionals[name] = {id, occurs->second};
        } else if (const std::optional<Optional> found = read_path(catalog, name, id)) {
            optionals[name] = *found;
        }
    });
    if (optionals.empty()) {
        return optionals;
    }
    const std::unordered_set<VariableId> tied = absent_at_zero(catalog);
    for (auto& [name, optional] : optionals) {
        const VariableDeclaration& value = *catalog.find(optional.value);
        optional.absent_is_zero = value.type == VariableType::integer;
        optional.zero_is_absent |=
            tied.contains(optional.value) || value.enumeration != EnumerationId::none;
    }
    return optionals;
}

} // namespace cptrace
