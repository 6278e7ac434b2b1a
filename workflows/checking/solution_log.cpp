#include <cptrace/workflows/checking/solution_log.hpp>

#include <cptrace/tracer/discard.hpp>

#include <algorithm>

namespace cptrace {
namespace {

using flatzinc::VariableIndex;
using ValueKind = flatzinc::Value::Kind;

std::map<std::string_view, std::vector<VariableIndex>> printed_by(const flatzinc::Model& model) {
    std::map<std::string_view, std::vector<VariableIndex>> printed;
    const auto add = [&](std::string_view name, VariableIndex index) {
        if (model.variables[index].type != VariableType::real) {
            printed[name].push_back(index);
        }
    };
    for (VariableIndex index = 0; index < model.variables.size(); ++index) {
        if (model.variables[index].output) {
            add(model.variables[index].name, index);
        }
    }
    for (const flatzinc::Array& array : model.arrays) {
        if (array.output) {
            model.for_each_variable(array.elements,
                                    [&](VariableIndex index) { add(array.name, index); });
        }
    }
    return printed;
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

SolutionLog::SolutionLog(const flatzinc::Model& model)
    : model_(model), printed_(printed_by(model)) {}

void SolutionLog::add(const flatzinc::Solution& solution, const Objective& objective) {
    if (!rows_.empty() && rows_.size() * (rows_[0].size() + 1) > max_values) {
        rows_.pop_back();
    }
    Row& row = rows_.emplace_back();
    for (const auto& [name, variables] : printed_) {
        for (const VariableIndex index : variables) {
            if (model_.variables[index].type == VariableType::set) {
                row.push_back(static_cast<std::int64_t>(sets_.size()));
                sets_.push_back(solution.set(index));
            } else {
                row.push_back(solution.integer(index));
            }
        }
    }
    if (const auto* const whole = std::get_if<std::int64_t>(&objective)) {
        row.push_back(*whole);
    }
    ++count_;
}

flatzinc::Model SolutionLog::with_choice(flatzinc::Model other, std::span<const Row> rows) const {
    constexpr std::array kinds{ValueKind::integer, ValueKind::boolean, ValueKind::set};
    constexpr std::array predicates{"array_int_element", "array_bool_element", "array_set_element"};
    std::vector<VariableIndex> targets;
    auto printed = printed_by(other);
    for (const auto& [name, variables] : printed_) {
        const auto is_alike = [&](VariableIndex own, VariableIndex theirs) {
            return model_.variables[own].type == other.variables[theirs].type;
        };
        // MiniZinc prints a variable by itself if it has found its value.
        std::vector<VariableIndex>& theirs = printed[name];
        if (!std::ranges::equal(variables, theirs, is_alike)) {
            theirs.assign(variables.size(), flatzinc::no_variable);
        }
        targets.insert(targets.end(), theirs.begin(), theirs.end());
    }
    targets.resize(rows[0].size(), other.objective);
    const VariableIndex choice = add_choice(other, rows.size());
    for (std::size_t column = 0; column < targets.size(); ++column) {
        if (targets[column] == flatzinc::no_variable) {
            continue;
        }
        const VariableType type = other.variables[targets[column]].type;
        std::vector<flatzinc::Value> values;
        for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
            values.push_back({kinds.at(number(type)), 0, (*row)[column]});
            if (type == VariableType::set) {
                other.sets.push_back(sets_[static_cast<std::size_t>(values.back().payload)]);
                values.back().payload = static_cast<std::int64_t>(other.sets.size() - 1);
            }
        }
        const flatzinc::Value list = stored_array(other, values);
        other.constraints.push_back(
            {predicates.at(number(type)),
             stored_array(other, {{ValueKind::variable, 0, choice},
                                  list,
                                  {ValueKind::variable, 0, targets[column]}})});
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
