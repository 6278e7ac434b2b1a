#include <cptrace/solvers/flatzinc/fingerprints.hpp>

#include <cptrace/solvers/flatzinc/expressions.hpp>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace cptrace::flatzinc {
namespace {

/// SplitMix64's finaliser, over both.
std::uint64_t mixed(std::uint64_t a, std::uint64_t b) {
    std::uint64_t x = a * 0x9E3779B97F4A7C15U + b + 1;
    x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27U)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31U);
}

Fingerprint in_order(Fingerprint a, Fingerprint b) {
    return {mixed(a.hash, b.hash), a.exact && b.exact};
}

Fingerprint in_any_order(Fingerprint sum, Fingerprint term) {
    return {sum.hash + mixed(0, term.hash), sum.exact && term.exact};
}

std::uint64_t hash_of(std::string_view text) {
    return std::hash<std::string_view>()(text);
}

std::uint64_t hash_of(const RangeSet& set) {
    std::uint64_t hash = 1;
    for (const Range& range : set.ranges()) {
        hash = mixed(mixed(hash, range.low), range.high);
    }
    return hash;
}

/// By representative, or null.
std::vector<const Constraint*> definitions_in(const Model& model) {
    std::vector<const Constraint*> definitions(model.variables.size());
    for (const Constraint& constraint : model.constraints) {
        if (constraint.defines != no_variable && !constraint.merged) {
            const Constraint*& first = definitions[model.representative(constraint.defines)];
            first = first != nullptr ? first : &constraint;
        }
    }
    return definitions;
}

/// The variables that have no name of the user's and are not known by a definition, by kind.
using FreeVariables = std::unordered_map<std::uint64_t, std::vector<VariableIndex>>;

FreeVariables free_variables_in(const Model& model) {
    const std::vector<const Constraint*> definitions = definitions_in(model);
    FreeVariables kinds;
    for (VariableIndex index = 0; index < model.variables.size(); ++index) {
        const Variable& variable = model.variables[index];
        if (variable.representative == index && !variable.name.empty() &&
            is_generated(variable.name) &&
            (!variable.introduced || definitions[index] == nullptr)) {
            kinds[mixed(number(variable.type),
                        variable.introduced ? hash_of(variable.domain.values) : 0)]
                .push_back(index);
        }
    }
    return kinds;
}

bool is_among(std::string_view kind, std::initializer_list<std::string_view> prefixes) {
    return std::ranges::any_of(prefixes, [&](auto prefix) { return kind.starts_with(prefix); });
}

} // namespace

Fingerprints::Fingerprints(const Model& model, const Model& other)
    : model_(model), variables_(model.variables.size()), progress_(model.variables.size()) {
    know_names(other);
    know_free_variables(other);
    know_definitions();
}

void Fingerprints::know(VariableIndex index, Fingerprint print) {
    index = model_.representative(index);
    if (progress_[index] != Progress::known) {
        progress_[index] = Progress::known;
        variables_[index] = print;
    }
}

void Fingerprints::know_names(const Model& other) {
    for (VariableIndex index = 0; index < model_.variables.size(); ++index) {
        const Variable& variable = model_.variables[index];
        const RangeSet& values = variable.domain.values;
        if (!is_generated(variable.name)) {
            know(index, {hash_of(variable.name)});
        } else if (variable.name.empty() && variable.representative == index) {
            const bool single = variable.type != VariableType::set && values.is_single();
            know(index, {single ? mixed(0, values.min()) : hash_of(values)});
        }
    }
    std::unordered_set<std::string_view> shared;
    for (const Array& array : other.arrays) {
        if (array.of_variables && !is_generated(array.name)) {
            shared.insert(array.name);
        }
    }
    for (const Array& array : model_.arrays) {
        if (array.of_variables && shared.contains(array.name)) {
            std::uint64_t position = 0;
            for (const Value& element : model_.elements(array.elements)) {
                know(element.variable(), {mixed(hash_of(array.name), position++)});
            }
        }
    }
}

void Fingerprints::know_free_variables(const Model& other) {
    FreeVariables theirs = free_variables_in(other);
    for (const auto& [kind, ours] : free_variables_in(model_)) {
        const bool same_count = theirs[kind].size() == ours.size();
        std::uint64_t position = 0;
        for (const VariableIndex index : ours) {
            // The user's own come first, so their identifiers are the last to differ.
            const Variable& variable = model_.variables[index];
            know(index, same_count             ? Fingerprint{mixed(kind, position++)}
                        : !variable.introduced ? Fingerprint{mixed(kind, hash_of(variable.name))}
                                               : Fingerprint{kind, false});
        }
    }
}

/// Depth first, with a stack of its own, since a chain of definitions can be as long as the model.
void Fingerprints::know_definitions() {
    const std::vector<const Constraint*> definitions = definitions_in(model_);
    std::vector<VariableIndex> stack;
    const auto push = [&](VariableIndex index) {
        index = model_.representative(index);
        if (progress_[index] == Progress::open && definitions[index] != nullptr) {
            stack.push_back(index);
        }
    };
    for (VariableIndex root = 0; root < model_.variables.size(); ++root) {
        for (push(root); !stack.empty();) {
            const VariableIndex index = stack.back();
            if (progress_[index] == Progress::open) {
                progress_[index] = Progress::begun;
                model_.for_each_variable(definitions[index]->arguments, push);
                continue;
            }
            stack.pop_back();
            if (progress_[index] == Progress::begun) {
                know(index, of(*definitions[index]));
            }
        }
    }
}

Fingerprint Fingerprints::of(const Value& value) const {
    if (value.is(Value::Kind::variable)) {
        return of_variable(value.variable());
    }
    if (value.is(Value::Kind::set) || value.is(Value::Kind::real_range)) {
        return {hash_of(model_.set(value))};
    }
    if (!value.is(Value::Kind::array)) {
        return {mixed(0, value.payload)};
    }
    Fingerprint print{value.size};
    for (const Value& element : model_.elements(value)) {
        print = in_order(print, of(element));
    }
    return print;
}

Fingerprint Fingerprints::of(const Constraint& constraint) const {
    return of_call(kind_of(constraint), model_.elements(constraint.arguments));
}

std::optional<Fingerprint> Fingerprints::of_condition(const Constraint& constraint) const {
    const std::string_view kind = kind_of(constraint);
    const auto arguments = model_.elements(constraint.arguments);
    if (arguments.empty() || !(kind.ends_with("_imp") || kind.ends_with("_reif"))) {
        return std::nullopt;
    }
    return of_call(kind.substr(0, kind.rfind('_')), arguments.first(arguments.size() - 1));
}

Fingerprint Fingerprints::of_call(std::string_view kind, std::span<const Value> arguments) const {
    Fingerprint print{hash_of(kind)};
    if (kind.find("_lin_") != std::string_view::npos && arguments.size() >= 2 &&
        model_.elements(arguments[0]).size() == model_.elements(arguments[1]).size()) {
        const auto weights = model_.elements(arguments[0]);
        const auto terms = model_.elements(arguments[1]);
        for (std::size_t i = 0; i < terms.size(); ++i) {
            print = in_any_order(print, in_order(of(weights[i]), of(terms[i])));
        }
        arguments = arguments.subspan(2);
    } else if (arguments.size() >= 2 &&
               is_among(kind, {"int_eq", "int_ne", "int_times", "int_plus", "int_min", "int_max",
                               "bool_eq", "bool_and", "bool_or", "bool_xor"})) {
        print = in_any_order(in_any_order(print, of(arguments[0])), of(arguments[1]));
        arguments = arguments.subspan(2);
    }
    const bool unordered =
        is_among(kind, {"bool_clause", "array_bool_and", "array_bool_or", "array_bool_xor"});
    for (const Value& argument : arguments) {
        Fingerprint part;
        if (unordered && argument.is(Value::Kind::array)) {
            for (const Value& element : model_.elements(argument)) {
                part = in_any_order(part, of(element));
            }
        } else {
            part = of(argument);
        }
        print = in_order(print, part);
    }
    return print;
}

} // namespace cptrace::flatzinc
