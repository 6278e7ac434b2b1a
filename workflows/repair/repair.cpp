#include <cptrace/workflows/repair/repair.hpp>

#include <cptrace/analyzers/conflict/subsets.hpp>
#include <cptrace/analyzers/inquiry/descent.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/workflows/repair/partial_repair.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

namespace cptrace {
namespace {

/// With a mark that is 1 for each element that could keep its old value and does not.
flatzinc::Draft with_change_marks(const flatzinc::ModelSource& source, const OldSolution& old) {
    flatzinc::Draft draft(source);
    draft.print_as_data();
    for (const auto& [shape, given] : old.variables) {
        std::vector<std::size_t> positions;
        std::vector<std::string_view> values;
        for (std::size_t at = 0; at < given.elements.size(); ++at) {
            if (given.elements[at] != "_") {
                positions.push_back(at + 1);
                values.emplace_back(given.elements[at]);
            }
        }
        const std::string& name = shape->declared->name;
        const std::string element =
            shape->axes.empty() ? name : "array1d(" + name + ")[cptrace_at[cptrace_k]]";
        if (!positions.empty()) {
            draft.append(fmt::format("constraint let {{ array[int] of int: cptrace_at = [{}]; any: "
                                     "cptrace_old = [{}] }} in "
                                     "forall (cptrace_k in index_set(cptrace_at)) (cptrace_note({} "
                                     "++ show(cptrace_k), {}));",
                                     fmt::join(positions, ","), fmt::join(values, ","),
                                     flatzinc::string_literal(name + " "),
                                     shape->is_real
                                         ? "abs(" + element + " - cptrace_old[cptrace_k]) > 1e-6"
                                         : "not (" + element + " = cptrace_old[cptrace_k])"));
        }
    }
    return draft;
}

std::int64_t changes_in(const ProbeAnswer& answer) {
    return std::accumulate(answer.values.begin(), answer.values.end(), std::int64_t{0});
}

/// Returns whether it came to a proof.
bool repair_exactly(Inquiry& inquiry, const OldSolution& old, Repair& result) {
    std::optional<Probe> probe;
    try {
        probe = inquiry.compile(with_change_marks(inquiry.source(), old));
    } catch (const Error&) {
        inquiry.require_sound_model();
        throw;
    }
    if (!probe) {
        return false;
    }
    const Members marks = first_positions(probe->flat.marks().size());
    ProbeAnswer best;
    Descent descent(0, std::ssize(marks));
    // Trying the old values first may lead a search astray, so the model's own gets its turn.
    const auto test = [&](std::int64_t most, Inquiry::Duration patience) {
        ProbeAnswer answer = inquiry.solve(*probe, patience, {{marks, most}}, true);
        if (answer.verdict == Verdict::unknown && best.verdict == Verdict::unknown &&
            most == std::ssize(marks)) {
            answer = inquiry.solve(*probe, patience);
        }
        const Descent::Outcome outcome{answer.verdict, changes_in(answer)};
        if (outcome.verdict == Verdict::satisfiable) {
            best = std::move(answer);
            descent.offer(outcome.reached);
            inquiry.request().on_progress(
                fmt::format("Looking for fewer than {} changes", outcome.reached));
        }
        return outcome;
    };
    inquiry.in_rounds([&](Inquiry::Duration patience) {
        if (!descent.best() &&
            test(std::ssize(marks), patience).verdict == Verdict::unsatisfiable) {
            best.verdict = Verdict::unsatisfiable;
            return true;
        }
        descent.advance([&](std::int64_t most) { return test(most, patience); });
        return descent.is_settled();
    });
    result.verdict =
        descent.is_settled() && !descent.best() ? Verdict::unsatisfiable : best.verdict;
    if (result.verdict == Verdict::satisfiable) {
        compare_with_old(inquiry, old, inquiry.values_of(probe->request, best.output), result);
        result.is_best = descent.is_settled();
        result.least_distance += static_cast<std::size_t>(descent.low());
    }
    return result.is_best || result.verdict == Verdict::unsatisfiable;
}

} // namespace

Repair repair(const RepairRequest& request) {
    Inquiry inquiry(request);
    const OldSolution old = read_old_solution(inquiry, request);
    Repair result;
    result.old_file = old.file;
    result.method = request.is_bounded ? "bounded" : "exact";
    for (const OldSolution::Variable& variable : old.variables) {
        result.least_distance += variable.given.outside.size();
        for (std::size_t at = 0; at < variable.given.elements.size(); ++at) {
            result.compared += variable.value_at(at).empty() ? 0 : 1;
        }
    }
    request.on_progress("Looking for the nearest solution");
    bool is_whole = request.is_bounded || repair_exactly(inquiry, old, result);
    if (request.is_bounded || result.verdict == Verdict::unsatisfiable) {
        request.on_progress("Placing as much as can be placed");
        try {
            is_whole = repair_by_propagation(inquiry, request, old, result);
        } catch (const Error&) {
            inquiry.require_sound_model();
            throw;
        }
    }
    if (!inquiry.source().objective().first.empty() && result.verdict == Verdict::satisfiable) {
        result.notes.emplace_back("The model's own objective plays no part in this.");
    }
    inquiry.close(result, is_whole);
    return result;
}

} // namespace cptrace
