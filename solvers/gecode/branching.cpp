#include <cptrace/solvers/gecode/branching.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>
#include <gecode/flatzinc/branch.hh>
#include <gecode/int/branch.hh>

#include <algorithm>

namespace cptrace::gecode {
namespace {

using flatzinc::VariableIndex;
using Kind = flatzinc::Value::Kind;
using Style = BrancherInfo::Style;

/// The prefixes of `int_search` and its kin, by VariableType.
constexpr std::array<std::string_view, 4> type_names{"int", "bool", "set", "float"};

Relation opposite(Relation relation) {
    switch (relation) {
    case Relation::equal:
        return Relation::not_equal;
    case Relation::less_equal:
        return Relation::greater;
    case Relation::greater:
        return Relation::less_equal;
    case Relation::includes:
        return Relation::excludes;
    default:
        return Relation::includes;
    }
}

bool is_count(const flatzinc::Value& value) {
    return value.is(Kind::integer) && value.payload > 0 && value.payload <= INT32_MAX;
}

} // namespace

Decision BrancherInfo::decision(const Gecode::Choice& choice, unsigned alternative) const {
    if (style == Style::each_value) {
        const auto& values = static_cast<const Gecode::Int::Branch::PosValuesChoice&>(choice);
        return {variables[values.pos().pos], Relation::equal, values.val(alternative), reason};
    }
    if (style == Style::real) {
        const auto& split =
            static_cast<const Gecode::PosValChoice<Gecode::FloatNumBranch>&>(choice);
        const bool lower = (alternative == 0) == split.val().l;
        return {variables[split.pos().pos], lower ? Relation::less_equal : Relation::greater_equal,
                encode_real(split.val().n), reason};
    }
    std::pair<std::size_t, int> at;
    if (style == Style::mixed) {
        const auto& mixed = static_cast<const Gecode::FlatZinc::PosIntChoice&>(choice);
        at = {mixed.pos(), mixed.val()};
    } else {
        const auto& plain = static_cast<const Gecode::PosValChoice<int>&>(choice);
        at = {plain.pos().pos, plain.val()};
    }
    const auto [position, value] = at;
    if (style == Style::boolean || position >= first_boolean) {
        return {variables[position], Relation::equal, alternative == 0 ? value : 1 - value, reason};
    }
    return {variables[position], alternative == 0 ? first : opposite(first), value, reason};
}

Branching::Branching(const flatzinc::Instance& instance, const flatzinc::SolveOptions& options,
                     const Slots& slots, ModelSpace& space, const HeuristicReader::Note& note)
    : instance_(instance), model_(instance.model), slots_(slots), space_(space), note_(note),
      reader_(options.seed, note), free_search_(options.free_search),
      roles_(model_.variables.size()) {
    for (const flatzinc::Value& annotation : model_.elements(model_.search)) {
        read(annotation);
    }
    post_defaults();
}

const BrancherInfo& Branching::current(const ModelSpace& space) const {
    const unsigned group =
        Gecode::Branchers(space, Gecode::BrancherGroup::all).brancher().group().id();
    return std::partition_point(branchers_.begin(), branchers_.end(),
                                [group](const auto& entry) { return entry.first < group; })
        ->second;
}

Branching::Variables Branching::decided_variables() const {
    Variables variables;
    const auto add = [&](VariableId id) {
        if (id != VariableId::none) {
            variables.push_back(instance_.description.variable_indices[number(id)]);
        }
    };
    for (const auto& [group, brancher] : branchers_) {
        std::ranges::for_each(brancher.variables, add);
    }
    for (const VariableIndex index : neighbourhood_.variables) {
        add(instance_.description.variable_ids[index]);
    }
    return variables;
}

void Branching::read(const flatzinc::Value& annotation) {
    const std::string_view name = model_.word(annotation);
    const Values arguments = model_.elements(annotation);
    if (name == "seq_search" && arguments.size() == 1) {
        for (const flatzinc::Value& step : model_.elements(arguments[0])) {
            read(step);
        }
    } else if (read_search(name, arguments) || free_search_ || read_restart(name, arguments)) {
        return;
    } else if (name == "relax_and_reconstruct") {
        read_neighbourhood(arguments);
    } else if (name != "mzn_path") {
        note_(fmt::format("Gecode ignores the annotation {} on the solve item.", name));
    }
}

bool Branching::read_search(std::string_view name, Values arguments) {
    const auto* const prefix =
        std::find(type_names.begin(), type_names.end(), name.substr(0, name.find('_')));
    if (prefix == type_names.end()) {
        return false;
    }
    const auto type = static_cast<VariableType>(prefix - type_names.begin());
    const std::string_view verb = name.substr(prefix->size());
    const bool assigning = name == "int_assign";
    if (verb != "_search" && verb != "_default_search" && !assigning) {
        return false;
    }
    // A float search has its precision after its variables.
    const std::size_t choices = verb != "_search" ? 0 : type == VariableType::real ? 2 : 1;
    if (arguments.size() < choices + 2) {
        fail(fmt::format("{} has too few arguments", name));
    }
    const std::string_view variable = model_.word(arguments[choices]);
    const std::string_view value = model_.word(arguments[choices + 1]);
    if (verb == "_default_search") {
        if (!free_search_) {
            reader_.read(type, variable, value, defaults_);
        }
        return true;
    }
    const Variables variables = variables_in(arguments[0], type);
    for (const VariableIndex index : variables) {
        roles_[index] = free_search_ ? Role::freed : Role::searched;
    }
    if (free_search_) {
        return true;
    }
    if (assigning) {
        assign(add_brancher({}, variables), gather<Gecode::IntVarArgs>(space_.iv, variables),
               reader_.assignment(value));
    } else {
        Heuristics heuristics;
        reader_.read(type, variable, value, heuristics);
        post(type, variables, heuristics, Reason::annotated);
    }
    return true;
}

bool Branching::read_restart(std::string_view name, Values arguments) {
    using Gecode::Search::Cutoff;
    const bool geometric = name == "restart_geometric";
    if (name == "restart_none") {
        cutoff_.reset();
        return true;
    }
    if (name != "restart_constant" && name != "restart_linear" && name != "restart_luby" &&
        !geometric) {
        return false;
    }
    if (arguments.size() != (geometric ? 2 : 1) || !is_count(arguments.back()) ||
        (geometric && !(arguments[0].is(Kind::real) && arguments[0].real() >= 1))) {
        fail(fmt::format("{} needs {}a scale of at least 1", name,
                         geometric ? "a base of at least 1.0 and " : ""));
    }
    const auto scale = static_cast<unsigned long>(arguments.back().payload);
    Cutoff* sequence = geometric                  ? Cutoff::geometric(scale, arguments[0].real())
                       : name == "restart_luby"   ? Cutoff::luby(scale)
                       : name == "restart_linear" ? Cutoff::linear(scale)
                                                  : Cutoff::constant(scale);
    // Gecode's front end makes a first dive that restarts at its first failure.
    cutoff_.reset(Cutoff::append(Cutoff::constant(0), 1, sequence));
    return true;
}

void Branching::read_neighbourhood(Values arguments) {
    if (arguments.size() < 2 || !arguments[1].is(Kind::integer) || neighbourhood_.percentage > 0) {
        fail("there may be one relax_and_reconstruct, with variables and a percentage");
    }
    neighbourhood_.variables = variables_in(arguments[0], VariableType::integer);
    neighbourhood_.percentage = std::clamp<std::int64_t>(arguments[1].payload, 0, 100);
    if (arguments.size() < 3) {
        return;
    }
    const Values listed = model_.elements(arguments[0]);
    const Values initial = model_.elements(arguments[2]);
    for (std::size_t i = 0; i < listed.size(); ++i) {
        if (i >= initial.size() || !initial[i].is(Kind::integer) ||
            !Gecode::Int::Limits::valid(static_cast<long long>(initial[i].payload))) {
            fail("relax_and_reconstruct needs an initial integer for each variable");
        }
        if (listed[i].is(Kind::variable)) {
            neighbourhood_.initial.emplace_back(static_cast<int>(initial[i].payload));
        }
    }
}

Branching::Variables Branching::variables_in(const flatzinc::Value& list, VariableType type) const {
    if (!list.is(Kind::array)) {
        fail("a search annotation needs an array of variables");
    }
    Variables variables;
    model_.for_each_variable(list, [&](VariableIndex index) {
        if (model_.variables[index].type != type) {
            fail(fmt::format("a search on {} variables lists one of another type",
                             type_names.at(number(type))));
        }
        variables.push_back(index);
    });
    return variables;
}

void Branching::fail(std::string_view cause) const {
    throw Error(fmt::format("{}: in the solve item: {}", instance_.name, cause));
}

void Branching::post_defaults() {
    using enum VariableType;
    const auto post_default = [this](VariableType type, const Variables& variables) {
        post(type, variables, defaults_, Reason::default_search);
    };
    const Variables integers = unsearched(integer, false);
    const Variables booleans = unsearched(boolean, false);
    const bool mixed = !integers.empty() && !booleans.empty();
    if (mixed) {
        post_mixed(integers, booleans);
    }
    for (const VariableType type : {integer, boolean, real, set}) {
        const Variables variables = unsearched(type, false);
        if (!variables.empty() && !(mixed && (type == integer || type == boolean))) {
            post_default(type, variables);
        }
    }

    const std::array hidden{unsearched(integer, true), unsearched(boolean, true),
                            unsearched(set, true), unsearched(real, true)};
    const bool any = std::any_of(hidden.begin(), hidden.end(),
                                 [](const Variables& variables) { return !variables.empty(); });
    space_.needAuxVars = any && model_.goal == Goal::satisfy;
    if (space_.needAuxVars) {
        space_.iv_aux = {space_, gather<Gecode::IntVarArgs>(space_.iv, hidden[0])};
        space_.bv_aux = {space_, gather<Gecode::BoolVarArgs>(space_.bv, hidden[1])};
        space_.sv_aux = {space_, gather<Gecode::SetVarArgs>(space_.sv, hidden[2])};
        space_.fv_aux = {space_, gather<Gecode::FloatVarArgs>(space_.fv, hidden[3])};
    } else if (any) {
        for (const VariableType type : {integer, boolean, set, real}) {
            post_default(type, hidden.at(number(type)));
        }
    }
    if (model_.goal != Goal::satisfy) {
        post_objective();
    }
}

void Branching::post_mixed(const Variables& integers, const Variables& booleans) {
    Variables all = integers;
    all.insert(all.end(), booleans.begin(), booleans.end());
    // This brancher cannot try each value in turn.
    const bool each = defaults_.integer.value.select() == Gecode::IntValBranch::SEL_VALUES_MIN;
    Gecode::FlatZinc::branch(
        add_brancher(
            {Style::mixed, defaults_.integer.first, Reason::default_search, {}, integers.size()},
            all),
        gather<Gecode::IntVarArgs>(space_.iv, integers),
        gather<Gecode::BoolVarArgs>(space_.bv, booleans),
        Gecode::FlatZinc::INTBOOL_VAR_AFC_SIZE_MAX(decay),
        each ? Gecode::INT_VAL_MIN() : defaults_.integer.value);
}

void Branching::post_objective() {
    const bool minimize = model_.goal == Goal::minimize;
    Heuristics best_first;
    best_first.integer = {Gecode::INT_VAR_NONE(),
                          minimize ? Gecode::INT_VAL_MIN() : Gecode::INT_VAL_MAX()};
    best_first.real = {Gecode::FLOAT_VAR_NONE(),
                       minimize ? Gecode::FLOAT_VAL_SPLIT_MIN() : Gecode::FLOAT_VAL_SPLIT_MAX()};
    post(model_.variables[model_.objective].type, {model_.objective}, best_first,
         Reason::default_search);
}

void Branching::post(VariableType type, const Variables& variables, const Heuristics& heuristics,
                     Reason reason) {
    using namespace Gecode;
    if (type == VariableType::integer) {
        const IntHeuristic& how = heuristics.integer;
        const bool each = how.value.select() == IntValBranch::SEL_VALUES_MIN;
        branch(
            add_brancher({each ? Style::each_value : Style::integer, how.first, reason}, variables),
            gather<IntVarArgs>(space_.iv, variables), how.variable, how.value);
    } else if (type == VariableType::boolean) {
        branch(add_brancher({Style::boolean, Relation::equal, reason}, variables),
               gather<BoolVarArgs>(space_.bv, variables), heuristics.boolean.variable,
               heuristics.boolean.value);
    } else if (type == VariableType::set) {
        branch(add_brancher({Style::integer, heuristics.set.first, reason}, variables),
               gather<SetVarArgs>(space_.sv, variables), heuristics.set.variable,
               heuristics.set.value);
    } else {
        branch(add_brancher({Style::real, Relation::less_equal, reason}, variables),
               gather<FloatVarArgs>(space_.fv, variables), heuristics.real.variable,
               heuristics.real.value);
    }
}

/// The last declared comes first. A hidden variable that a constraint defines needs no search.
Branching::Variables Branching::unsearched(VariableType type, bool hidden) const {
    Variables variables;
    for (auto index = static_cast<VariableIndex>(model_.variables.size()); index-- > 0;) {
        const flatzinc::Variable& variable = model_.variables[index];
        const bool is_hidden = variable.hidden && roles_[index] != Role::freed;
        if (variable.type == type && roles_[index] != Role::searched && index != model_.objective &&
            is_hidden == hidden && !(hidden && variable.defined)) {
            variables.push_back(index);
        }
    }
    return variables;
}

Gecode::Home Branching::add_brancher(BrancherInfo info, const Variables& variables) {
    for (const VariableIndex index : variables) {
        info.variables.push_back(instance_.description.variable_ids[index]);
    }
    Gecode::BrancherGroup group;
    branchers_.emplace_back(group.id(), std::move(info));
    return group(space_);
}

template <class Arguments, class Array>
Arguments Branching::gather(const Array& array, const Variables& variables) const {
    Arguments arguments(static_cast<int>(variables.size()));
    for (int i = 0; i < arguments.size(); ++i) {
        arguments[i] = array[slots_[variables[i]]];
    }
    return arguments;
}

} // namespace cptrace::gecode
