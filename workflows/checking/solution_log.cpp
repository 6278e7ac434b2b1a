#include <cptrace/workflows/checking/solution_log.hpp>

#include <cptrace/solvers/minizinc/source/marked_variables.hpp>
#include <cptrace/tracer/discard.hpp>

#include <algorithm>

namespace cptrace {
namespace {

using flatzinc::VariableIndex;
using ValueKind = flatzinc::Value::Kind;

constexpr std::array constant_kinds{ValueKind::integer, ValueKind::boolean, ValueKind::set};

/// What is printed under a name of the user's, and the marked lists under their numbers.
std::map<std::string, std::vector<flatzinc::Value>> lists_of(const flatzinc::Model& model) {
    std::map<std::string, std::vector<flatzinc::Value>> lists;
    const auto add = [&](std::string_view name, std::span<const flatzinc::Value> elements) {
        if (!flatzinc::is_generated(name)) {
            lists[std::string(name)].assign(elements.begin(), elements.end());
        }
    };
    for (VariableIndex index = 0; index < model.variables.size(); ++index) {
        if (model.variables[index].output) {
            add(model.variables[index].name,
                std::array{flatzinc::Value{ValueKind::variable, 0, index}});
        }
    }
    for (const flatzinc::Array& array : model.arrays) {
        if (array.output) {
            add(array.name, model.elements(array.elements));
        }
    }
    for (std::size_t count = 0; const flatzinc::Value& list : marked_in(model)) {
        add(std::to_string(++count), model.elements(list));
    }
    return lists;
}

VariableType type_of(const flatzinc::Model& model, const flatzinc::Value& element) {
    return element.is(ValueKind::variable)
               ? model.variables[element.variable()].type
               : static_cast<VariableType>(std::ranges::find(constant_kinds, element.kind) -
                                           constant_kinds.begin());
}

/// The parser makes a variable of each constant in an array, which no solver gives a value.
flatzinc::Value as_constant_if_fixed(flatzinc::Model& model, const flatzinc::Value& element) {
    if (!element.is(ValueKind::variable)) {
        return element;
    }
    const flatzinc::Variable& variable = model.variables[element.variable()];
    const Domain& domain = variable.domain;
    if (variable.bounded && variable.type == VariableType::set &&
        domain.values == domain.required) {
        model.sets.push_back(domain.values);
        return {ValueKind::set, 0, std::ssize(model.sets) - 1};
    }
    return variable.bounded && variable.type <= VariableType::boolean && domain.values.is_single()
               ? flatzinc::Value{constant_kinds.at(number(variable.type)), 0, domain.values.min()}
               : element;
}

/// By variable: whether a solution has its value. A solver that is a program of its own gives only
/// what is printed, and any other what it branches on too.
std::vector<bool> known_variables(const flatzinc::Model& model, const Backend& backend) {
    std::vector<bool> known;
    known.reserve(model.variables.size());
    for (const flatzinc::Variable& variable : model.variables) {
        known.push_back(!variable.hidden ||
                        (!backend.can.flags && model.goal != Goal::satisfy && !variable.defined));
    }
    for (const flatzinc::Value& annotation : model.elements(model.search)) {
        if (model.word(annotation).ends_with("_search") && !backend.can.flags) {
            model.for_each_variable(annotation, [&](VariableIndex index) { known[index] = true; });
        }
    }
    return known;
}

flatzinc::Value stored_array(flatzinc::Model& model, const std::vector<flatzinc::Value>& elements) {
    const auto first = static_cast<std::int64_t>(model.values.size());
    model.values.insert(model.values.end(), elements.begin(), elements.end());
    return {ValueKind::array, static_cast<std::uint32_t>(elements.size()), first};
}

/// Only the new variable is printed, so a search gives one solution for each of its values.
VariableIndex add_choice(flatzinc::Model& model, std::size_t count) {
    for (flatzinc::Variable& variable : model.variables) {
        variable.output = false;
        variable.hidden = true;
    }
    for (flatzinc::Array& array : model.arrays) {
        array.output = false;
    }
    model.goal = Goal::satisfy;
    model.objective = flatzinc::no_variable;
    model.search = {ValueKind::array};
    const auto index = static_cast<VariableIndex>(model.variables.size());
    model.variables.push_back({.name = "cptrace_solution",
                               .domain = {RangeSet{{1, static_cast<std::int64_t>(count)}}},
                               .bounded = true,
                               .representative = index,
                               .output = true,
                               .hidden = false});
    return index;
}

} // namespace

SolutionLog::SolutionLog(flatzinc::Model& model, const Backend& backend) : model_(model) {
    const std::vector<bool> known = known_variables(model, backend);
    for (const auto& [name, elements] : lists_of(model)) {
        for (std::size_t at = 0; at < elements.size(); ++at) {
            const VariableType type = type_of(model, elements[at]);
            const flatzinc::Value element = as_constant_if_fixed(model, elements[at]);
            if (type <= VariableType::set &&
                (!element.is(ValueKind::variable) || known[element.variable()])) {
                columns_.push_back({name, elements.size(), at, element, type});
            }
        }
    }
    // A solver may forget what is not printed. They stay hidden, so its own search is the same.
    for (const Column& column : columns_) {
        if (column.element.is(ValueKind::variable)) {
            flatzinc::Variable& variable = model.variables[column.element.variable()];
            variable.output = variable.output || !backend.can.flags;
        }
    }
}

void SolutionLog::add(const flatzinc::Solution& solution, const Objective& objective) {
    if (!rows_.empty() && rows_.size() * (rows_[0].size() + 1) > max_values) {
        rows_.pop_back();
    }
    Row& row = rows_.emplace_back();
    for (const Column& column : columns_) {
        const flatzinc::Value& element = column.element;
        const bool is_variable = element.is(ValueKind::variable);
        if (column.type == VariableType::set) {
            row.push_back(static_cast<std::int64_t>(sets_.size()));
            sets_.push_back(is_variable ? solution.set(element.variable()) : model_.set(element));
        } else {
            row.push_back(is_variable ? solution.integer(element.variable()) : element.payload);
        }
    }
    if (const auto* const whole = std::get_if<std::int64_t>(&objective)) {
        row.push_back(*whole);
    }
    ++count_;
}

flatzinc::Model SolutionLog::with_choice(flatzinc::Model other, std::span<const Row> rows) const {
    constexpr std::array predicates{"array_int_element", "array_bool_element", "array_set_element"};
    std::vector<std::optional<flatzinc::Value>> targets;
    auto lists = lists_of(other);
    for (const Column& column : columns_) {
        // MiniZinc prints a variable by itself if it has found its value.
        const std::vector<flatzinc::Value>& theirs = lists[column.name];
        const bool matches = theirs.size() == column.length &&
                             type_of(other, theirs[column.position]) == column.type;
        targets.push_back(matches ? std::optional(theirs[column.position]) : std::nullopt);
    }
    if (other.objective != flatzinc::no_variable) {
        targets.resize(rows[0].size(), flatzinc::Value{ValueKind::variable, 0, other.objective});
    }
    const VariableIndex choice = add_choice(other, rows.size());
    for (std::size_t column = 0; column < targets.size(); ++column) {
        if (!targets[column]) {
            continue;
        }
        const VariableType type = type_of(other, *targets[column]);
        std::vector<flatzinc::Value> values;
        for (std::size_t left = rows.size(); left > 0; --left) {
            values.push_back({constant_kinds.at(number(type)), 0, rows[left - 1][column]});
            if (type == VariableType::set) {
                other.sets.push_back(sets_[static_cast<std::size_t>(values.back().payload)]);
                values.back().payload = static_cast<std::int64_t>(other.sets.size() - 1);
            }
        }
        const flatzinc::Value list = stored_array(other, values);
        other.constraints.push_back(
            {predicates.at(number(type)),
             stored_array(other, {{ValueKind::variable, 0, choice}, list, *targets[column]})});
    }
    return other;
}

SolutionLog::Check SolutionLog::check(const flatzinc::Model& other, const Backend& backend,
                                      flatzinc::SolveMonitor& monitor) const {
    constexpr std::size_t most_at_once = 200;
    Check result;
    for (std::span<const Row> left = rows_;
         !left.empty() && !monitor.stop && !result.rejects_any;) {
        const std::span<const Row> rows = left.last(std::min(left.size(), most_at_once));
        flatzinc::Instance instance{.model = with_choice(other, rows)};
        flatzinc::ModelFiles no_files;
        instance.description = describe(instance.model, no_files, {}, {});
        const auto choice = static_cast<VariableIndex>(instance.model.variables.size() - 1);
        std::set<std::int64_t> accepted;
        monitor.on_solution = [&](const flatzinc::Solution& solution, const Objective& /*none*/) {
            accepted.insert(solution.integer(choice));
        };
        Discard nowhere;
        const bool is_exhausted =
            backend.solve_into(nowhere, instance, {.level = Level::none}, monitor).exhausted;
        monitor.on_solution = nullptr;
        result.accepted += accepted.size();
        result.accepts_last |= left.size() == rows_.size() && accepted.contains(1);
        result.rejects_any = is_exhausted && accepted.size() < rows.size();
        left = left.first(left.size() - rows.size());
    }
    return result;
}

} // namespace cptrace
