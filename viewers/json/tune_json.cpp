#include <cptrace/viewers/json/tune_json.hpp>

#include <cptrace/viewers/json/parts.hpp>

namespace cptrace::json {
namespace {

Json result_of_run(const BenchRun& run) {
    return {{"status", name(run.status)},
            {"objective", objective_of(run.objective)},
            {"cpu_seconds", run.cpu_seconds}};
}

Json gains_of(const std::vector<MeasuredGain>& gains) {
    Json list = Json::array();
    for (const auto& [comparison, is_held_out, before, after, wins, losses] : gains) {
        list.push_back({{"data", known(!comparison.data.empty(), comparison.data)},
                        {"held_out", is_held_out},
                        {"verdict", bench_verdict_names.at(number(comparison.verdict))},
                        {"pairs", comparison.pairs},
                        {"wins", wins},
                        {"losses", losses},
                        {"speed_up", known(comparison.speed_up)},
                        {"censored", comparison.is_censored},
                        {"before", result_of_run(before)},
                        {"after", result_of_run(after)}});
    }
    return list;
}

Json changes_of(const Tuning& tuning) {
    Json list = Json::array();
    for (const auto* const changes : {&tuning.changes, &tuning.flag_changes}) {
        for (const ModelChange& change : *changes) {
            list.push_back({{"kind", change.kind},
                            {"lines", change.lines},
                            {"description", change.description},
                            {"gives_up_proofs", change.gives_up_proofs},
                            {"drops_symmetric_solutions", change.drops_symmetric_solutions},
                            {"only_for_given_data", change.is_only_for_given_data},
                            {"trusts_redundancy", change.trusts_redundancy}});
        }
    }
    return list;
}

} // namespace

std::string render_tuning(const Tuning& tuning) {
    Json attempts = Json::array();
    for (const TuneAttempt& attempt : tuning.attempts) {
        attempts.push_back(
            {{"description", attempt.description},
             {"first_run",
              attempt.first_run.error.empty() ? result_of_run(attempt.first_run) : Json()},
             {"fault", known(!attempt.fault.empty(), attempt.fault)},
             {"wrong_answer", attempt.is_wrong}});
    }
    return json_text({{"improved", tuning.is_improved()},
                      {"complete", tuning.is_complete()},
                      {"stopped_by", known(tuning.is_interrupted, "interrupt")},
                      {"output", known(!tuning.output.empty(), tuning.output)},
                      {"changes", changes_of(tuning)},
                      {"diff", tuning.diff},
                      {"gains", gains_of(tuning.gains)},
                      {"solver", tuning.solver},
                      {"flags", tuning.flags},
                      {"flag_gains", gains_of(tuning.flag_gains)},
                      {"solutions", tuning.solutions},
                      {"solutions_accepted", tuning.solutions_accepted},
                      {"attempts", attempts},
                      {"runs", tuning.runs},
                      {"cpu_limit_seconds", tuning.limit_seconds},
                      {"seconds", tuning.seconds},
                      {"notes", tuning.notes}});
}

} // namespace cptrace::json
