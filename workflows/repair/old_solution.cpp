#include <cptrace/workflows/repair/old_solution.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/workflows/solving/solution_file.hpp>

#include <algorithm>
#include <cmath>

namespace cptrace {
namespace {

bool is_same_value(const flatzinc::VariableShape& shape, const std::string& first,
                   const std::string& second) {
    constexpr double tolerance = 1.5e-6;
    const auto a = number_in<double>(first);
    const auto b = number_in<double>(second);
    if (shape.is_real && a && b) {
        return std::abs(*a - *b) <= tolerance;
    }
    if (!shape.declared->is_set || !shape.names.empty()) {
        return first == second;
    }
    // A set may be written with ranges or without.
    const auto members = [](const std::string& text) {
        std::vector<Range> ranges;
        const flatzinc::SolutionData data = flatzinc::read_dzn_solution("s = " + text + ";", "");
        for (const flatzinc::Datum& part : data.variables.at(0).parts) {
            const bool is_range = part.is(flatzinc::Datum::Kind::range);
            ranges.push_back(
                {number_in<std::int64_t>((is_range ? part.parts[0] : part).text).value_or(0),
                 number_in<std::int64_t>((is_range ? part.parts[1] : part).text).value_or(0)});
        }
        return RangeSet(ranges);
    };
    return members(first) == members(second);
}

} // namespace

std::string OldSolution::Variable::value_at(std::size_t position) const {
    const auto outside = given.outside.find(position);
    return outside != given.outside.end()    ? outside->second
           : given.elements[position] == "_" ? ""
                                             : given.elements[position];
}

OldSolution read_old_solution(Inquiry& inquiry, const RepairRequest& request) {
    const flatzinc::ModelSource& source = inquiry.source();
    std::set<const flatzinc::DeclaredVariable*> named;
    for (const std::string& names : request.variables) {
        for (const std::string& name : flatzinc::split_at(names, ',')) {
            const flatzinc::DeclaredVariable* const variable = source.variable(name);
            if (variable == nullptr || variable->is_defined) {
                throw Error(
                    "--vars: " + source.name() + " has no variable " + name +
                    (variable == nullptr ? "" : " that is free, since it has a definition"));
            }
            named.insert(variable);
        }
    }
    const flatzinc::SolutionData data = read_solution(request.old);
    const std::vector<flatzinc::GivenVariable> given =
        fit_values(data, source, inquiry.shapes(),
                   {.ignores_unknown = request.ignores_unknown, .is_old = true});
    OldSolution old{data.file};
    for (const flatzinc::VariableShape& shape : inquiry.shapes()) {
        const auto own =
            std::ranges::find(given, shape.declared, &flatzinc::GivenVariable::declared);
        if (!shape.declared->is_defined && (named.empty() || named.contains(shape.declared))) {
            old.variables.push_back(
                {&shape, own != given.end()
                             ? *own
                             : flatzinc::GivenVariable{
                                   shape.declared, std::vector<std::string>(shape.size(), "_")}});
        }
    }
    return old;
}

void compare_with_old(Inquiry& inquiry, const OldSolution& old,
                      const flatzinc::SolutionData& values, Repair& result) {
    result.solution = found_solution(values);
    const std::vector<flatzinc::GivenVariable> fitted =
        fit_values(values, inquiry.source(), inquiry.shapes(), {.ignores_domains = true});
    for (const OldSolution::Variable& variable : old.variables) {
        const flatzinc::VariableShape& shape = *variable.shape;
        const auto now =
            std::ranges::find(fitted, shape.declared, &flatzinc::GivenVariable::declared);
        for (std::size_t at = 0; now != fitted.end() && at < shape.size(); ++at) {
            const std::string from = variable.value_at(at);
            const std::string& to = now->elements[at];
            if (to == "_") {
                result.unassigned.push_back(shape.element_name(at));
                continue;
            }
            ++result.assigned;
            if (!from.empty() &&
                (variable.given.outside.contains(at) || !is_same_value(shape, from, to))) {
                result.changed.push_back({shape.element_name(at), from, to});
            }
        }
    }
}

} // namespace cptrace
