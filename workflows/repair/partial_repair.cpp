#include <cptrace/workflows/repair/partial_repair.hpp>

#include <cptrace/analyzers/inquiry/perturbation.hpp>
#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace {
namespace {

/// The elements of the discrete variables, in order, are numbered by their marks' keys.
flatzinc::Draft with_value_marks(const flatzinc::ModelSource& source, const OldSolution& old) {
    flatzinc::Draft draft(source);
    draft.print_as_data();
    std::size_t first = 0;
    for (const OldSolution::Variable& variable : old.variables) {
        const flatzinc::VariableShape& shape = *variable.shape;
        if (shape.is_discrete()) {
            draft.append(fmt::format(
                "constraint forall (cptrace_k in 1..{}) "
                "(cptrace_note(show({} + cptrace_k - 1), array1d({})[cptrace_k]));",
                shape.size(), first,
                shape.axes.empty() ? "[" + shape.declared->name + "]" : shape.declared->name));
            first += shape.size();
        }
    }
    return draft;
}

PartialValues old_values_of(const OldSolution& old) {
    PartialValues values;
    for (const OldSolution::Variable& variable : old.variables) {
        for (std::size_t at = 0; variable.shape->is_discrete() && at < variable.shape->size();
             ++at) {
            values.push_back(variable.given.outside.contains(at)
                                 ? std::optional(INT64_MIN)
                                 : variable.shape->value_of(variable.given.elements[at]));
        }
    }
    return values;
}

flatzinc::SolutionData data_of(const OldSolution& old, const PartialValues& values) {
    using flatzinc::Datum;
    flatzinc::SolutionData data;
    auto next = values.begin();
    for (const OldSolution::Variable& variable : old.variables) {
        const flatzinc::VariableShape& shape = *variable.shape;
        if (!shape.is_discrete()) {
            continue;
        }
        Datum array{.kind = Datum::Kind::array, .axes = shape.axes};
        for (std::size_t at = 0; at < shape.size(); ++at) {
            const std::optional<std::int64_t> value = *next++;
            array.parts.push_back(
                value ? Datum{.kind = Datum::Kind::atom, .text = shape.value_text(*value)}
                      : Datum());
        }
        data.variables.push_back(shape.axes.empty() ? array.parts[0] : array);
        data.variables.back().name = shape.declared->name;
    }
    return data;
}

} // namespace

bool repair_by_propagation(Inquiry& inquiry, const RepairRequest& request, const OldSolution& old,
                           Repair& result) {
    // The solver that has found no solution may not be one that can do this.
    InquiryRequest own = inquiry.request();
    own.backend = &default_backend();
    own.traces.clear();
    own.time_limit = 0;
    own.stop = &inquiry.stop();
    Inquiry stepping(own);
    const std::optional<Probe> probe = stepping.compile(with_value_marks(inquiry.source(), old));
    if (!probe) {
        return false;
    }
    PerturbationSearch search{old_values_of(old), request.budget};
    std::optional<Perturbation> best;
    std::string output;
    bool is_done = true;
    bool is_sure = true;
    if (!probe->flat.is_refuted() && !search.old.empty()) {
        const flatzinc::Instance instance = stepping.instance_of(probe->flat.text({}, false));
        const flatzinc::Model& model = instance.model;
        const auto watched = model.elements(
            std::ranges::find(model.arrays, watched_array, &flatzinc::Array::name)->elements);
        std::vector<std::size_t> marks(search.old.size());
        std::vector<flatzinc::VariableIndex> variables(marks.size());
        for (std::size_t at = 0; at < watched.size(); ++at) {
            const std::size_t position = std::stoul(probe->flat.marks()[at].key);
            marks.at(position) = at;
            variables[position] = watched[at].variable();
        }
        search.stopped = [&] { return inquiry.stopped(); };
        search.is_solution = [&](const PartialValues& values) {
            if (result.verdict == Verdict::unsatisfiable) {
                return false;
            }
            std::vector<FlatModel::Bound> fixed;
            for (std::size_t at = 0; at < values.size(); ++at) {
                fixed.push_back({{marks[at]}, values[at], values[at]});
            }
            ProbeAnswer answer = stepping.solve(*probe, Inquiry::Duration(2), fixed);
            output = answer.verdict == Verdict::satisfiable ? std::move(answer.output) : output;
            is_sure = is_sure && answer.verdict != Verdict::unknown;
            return answer.verdict == Verdict::satisfiable;
        };
        const auto propagation = own.backend->propagator(instance, variables, inquiry.stop());
        is_done = search_perturbation(*propagation, search, best);
        if (!request.is_bounded) {
            search.budget.reset();
            is_done = search_perturbation(*propagation, search, best);
        }
    }
    InquiryResult work;
    stepping.close(work, true);
    result.solves += work.solves;
    const bool is_whole = best && best->assigned == search.old.size();
    if (is_whole) {
        result.verdict = Verdict::satisfiable;
        compare_with_old(inquiry, old, stepping.values_of(probe->request, output), result);
    } else if (is_done || best) {
        compare_with_old(inquiry, old,
                         data_of(old, best ? best->values : PartialValues(search.old.size())),
                         result);
    }
    if (!best && is_done && !search.old.empty()) {
        result.verdict = is_sure ? Verdict::unsatisfiable : result.verdict;
        result.notes.emplace_back(
            "Propagation fails before any value is chosen, so no part is "
            "consistent. `cptrace conflict` and `cptrace relax` tell what must give.");
    }
    if (!std::ranges::all_of(old.variables,
                             [](const auto& each) { return each.shape->is_discrete(); })) {
        result.notes.emplace_back("This search places only integers, Booleans and enums.");
    }
    result.is_best = is_done && (!request.is_bounded || (is_whole && result.changed.empty()));
    return is_done;
}

} // namespace cptrace
