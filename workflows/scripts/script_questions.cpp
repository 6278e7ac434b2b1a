#include <cptrace/workflows/scripts/script_questions.hpp>

#include <cptrace/analyzers/conflict/subsets.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/workflows/solving/solution_file.hpp>

namespace cptrace {
namespace {

using records::Json;

std::vector<Breach> breaches_in(const Json& list) {
    std::vector<Breach> breaches;
    for (const Json& each : list) {
        Breach& breach = breaches.emplace_back(Breach{piece_in(each), piece_in(each)});
        each.at("indices").get_to(breach.indices);
        each.at("values").get_to(breach.values);
        each.at("shortfall").get_to(breach.shortfall);
        if (const Json& sides = each.at("comparison"); !sides.is_null()) {
            breach.comparison = {sides.at(0), sides.at(1), sides.at(2)};
        }
    }
    return breaches;
}

FoundSolution solution_in(const Json& answer) {
    const Json& values = answer.at("solution");
    return values.is_null() ? FoundSolution() : FoundSolution{values.at("dzn"), values.at("json")};
}

void close_answer(const ScriptModel& model, const Json& answer, InquiryResult& result) {
    result.model = model.name();
    result.solves += answer.at("solves").get<std::uint64_t>();
    result.stopped_by = answer.at("whole") == true ? ""
                        : model.stopped()          ? "interrupt"
                                                   : "time-limit";
}

} // namespace

ModelConflict find_conflict(ScriptModel& model, const ConflictRequest& request) {
    // Most tests are answered from a core that CP-SAT has given before.
    constexpr std::uint64_t most_instance_tests = 20'000;
    model.split_by_names(request.hard, request.soft);
    ConflictOptions options = request.options;
    options.hard = hard_items(model.items(), request.hard, request.soft);
    options.stopped = [&model] { return model.stopped(); };
    options.time_limit = model.time_left();
    options.checks = false;
    options.most_instance_tests = most_instance_tests;
    const Json assumed =
        model.ask("assume", {{"texts", request.assumed}, {"better_than", request.better_than}});
    ModelConflict result{find_conflict(model, options), model.name()};
    assumed.at("texts").get_to(result.assumptions);
    if (!result.assumptions.empty() && result.verdict == Verdict::satisfiable) {
        result.solution =
            model.solution({first_positions(model.items().size())}, model.time_left());
    }
    if (!result.assumptions.empty() && result.verdict == Verdict::unsatisfiable) {
        (void)model.ask("forget", Json::object());
        result.needs_no_assumption =
            model.solve({united(members_among(result, model.items()), options.hard)},
                        model.time_left()) == Verdict::unsatisfiable;
    }
    return result;
}

Verification verify(ScriptModel& model, const VerifyRequest& request) {
    const flatzinc::SolutionData data = read_solution(request.solution);
    Json values = Json::array();
    for (const flatzinc::Datum& datum : data.variables) {
        values.push_back(
            {flatzinc::without_quotes(datum.name), dzn_text(datum), data.place(datum)});
    }
    const Json answer = model.ask("verify", {{"values", values},
                                             {"ignore_unknown", request.ignores_unknown},
                                             {"seconds", model.time_left().count()}});
    Verification result;
    result.solution_file = data.file;
    result.verdict = verdict_in(answer);
    result.open = answer.at("open");
    result.violations = breaches_in(answer.at("violations"));
    result.unchecked = pieces_in(answer.at("unchecked"));
    result.completion = solution_in(answer);
    close_answer(model, answer, result);
    if (result.verdict == Verdict::unsatisfiable && result.violations.empty()) {
        // The process goes on holding the variables to their values.
        result.conflict = find_conflict(model, ConflictRequest{.options = {.most_tradeoffs = 0}});
        result.conflict->domains.clear();
        result.stopped_by = result.conflict->stopped_by();
    }
    return result;
}

RelaxResult relax(ScriptModel& model, const RelaxRequest& request) {
    if (request.threshold) {
        throw Error("--threshold: " + model.name() + " has no soft constraints");
    }
    model.split_by_names(request.hard, request.soft);
    std::vector<ModelPiece> pieces = model.items();
    std::ranges::copy(model.domains(first_positions(pieces.size())), std::back_inserter(pieces));
    const Json answer =
        model.ask("relax", {{"hard", hard_items(pieces, request.hard, request.soft)},
                            {"seconds", model.time_left().count()}});
    RelaxResult result;
    result.verdict = verdict_in(answer);
    result.unsettled = pieces_in(answer.at("unsettled"));
    for (const Json& each : answer.at("relaxations")) {
        Relaxation& relaxation = result.relaxations.emplace_back(
            Relaxation{.is_least = each.at("least"), .solution = solution_in(each)});
        for (const Json& part : each.at("concessions")) {
            relaxation.concessions.push_back({piece_in(part), part.at("amount"),
                                              part.value("variable", ""), part.value("side", ""),
                                              part.value("old", ""), part.value("new", ""),
                                              breaches_in(part.at("misses"))});
            relaxation.amount += relaxation.concessions.back().amount;
        }
    }
    close_answer(model, answer, result);
    return result;
}

} // namespace cptrace
