#include <cptrace/workflows/verify/verify.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/workflows/conflict/conflict.hpp>
#include <cptrace/workflows/solving/solution_file.hpp>
#include <cptrace/workflows/verify/judge.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <future>

namespace cptrace {
namespace {

using flatzinc::GivenVariable;

bool seems_whole(const std::vector<GivenVariable>& given, const flatzinc::ModelSource& source) {
    return std::ranges::all_of(source.variables(), [&](const flatzinc::DeclaredVariable& variable) {
        const auto own = std::ranges::find(given, &variable, &GivenVariable::declared);
        return variable.is_defined ||
               (own != given.end() && std::ranges::count(own->elements, "_") == 0);
    });
}

void take(Judgement judgement, Verification& result) {
    result.violations = std::move(judgement.violations);
    result.unchecked = std::move(judgement.unchecked);
    if (judgement.rounded > 0) {
        result.notes.push_back(fmt::format(
            "Comparisons of floats that miss by less than one part in a million count as met. "
            "That goes for {} here.",
            judgement.rounded));
    }
}

/// Of the model with the values in it.
Conflict conflict_of(const Inquiry& inquiry, const flatzinc::Draft& draft) {
    const InquiryRequest& asked = inquiry.request();
    ConflictRequest request{.model = draft.request(),
                            .backend = asked.backend,
                            .toolchain = asked.toolchain,
                            .stop = asked.stop};
    request.options.most_tradeoffs = 0;
    request.options.time_limit = inquiry.time_left();
    request.options.checks = asked.checks;
    request.options.on_progress = asked.on_progress;
    Conflict conflict = find_conflict(request);
    conflict.domains.clear();
    return conflict;
}

void complete(Inquiry& inquiry, const std::vector<GivenVariable>& given, Verification& result) {
    inquiry.request().on_progress("Completing the solution");
    flatzinc::Draft draft(inquiry.source());
    assign_values(given, draft);
    const flatzinc::Draft with_values = draft;
    draft.print_as_data();
    std::optional<Probe> probe;
    try {
        probe = inquiry.compile(draft);
    } catch (const Error&) {
        inquiry.require_sound_model();
        throw;
    }
    const ProbeAnswer answer = probe ? inquiry.solve(*probe) : ProbeAnswer();
    result.verdict = answer.verdict;
    if (probe && answer.verdict == Verdict::satisfiable) {
        result.completion = found_solution(inquiry.values_of(probe->request, answer.output));
    } else if (answer.verdict == Verdict::unsatisfiable) {
        take(judge_values(inquiry, given, true), result);
        if (result.violations.empty() && !inquiry.stopped()) {
            result.conflict = conflict_of(inquiry, with_values);
            result.solves = result.conflict->solves;
        }
    }
}

} // namespace

Verification verify(const VerifyRequest& request) {
    Inquiry inquiry(request);
    const flatzinc::SolutionData data = read_solution(request.solution);
    request.on_progress("Checking the solution");
    // While MiniZinc tells the shapes of the variables, the values are judged as they are written.
    const std::vector<GivenVariable> guess = guess_values(data, inquiry.source());
    std::future<std::optional<Judgement>> early;
    if (seems_whole(guess, inquiry.source())) {
        early = std::async(std::launch::async,
                           [&] { return Judge(inquiry, guess, false).run_if_simple(); });
    }
    const std::vector<GivenVariable> given = fit_values(
        data, inquiry.source(), inquiry.shapes(), {.ignores_unknown = request.ignores_unknown});
    Verification result;
    result.solution_file = data.file;
    result.open = count_open(given, inquiry.shapes());
    if (result.open > 0) {
        complete(inquiry, given, result);
    } else {
        const bool is_guessed = early.valid() && given == guess;
        std::optional<Judgement> simple = is_guessed ? early.get() : std::nullopt;
        take(simple       ? std::move(*simple)
             : is_guessed ? Judge(inquiry, given, false).run()
                          : judge_values(inquiry, given, false),
             result);
        result.verdict = !result.violations.empty() ? Verdict::unsatisfiable
                         : result.unchecked.empty() ? Verdict::satisfiable
                                                    : Verdict::unknown;
    }
    const bool is_whole = result.verdict != Verdict::unknown && result.unchecked.empty() &&
                          (result.verdict == Verdict::satisfiable || !result.violations.empty());
    inquiry.close(result, is_whole);
    if (result.conflict) {
        result.stopped_by = result.conflict->stopped_by();
    }
    return result;
}

} // namespace cptrace
