#include <cptrace/viewers/json/bench_json.hpp>

#include <cptrace/viewers/json/parts.hpp>

namespace cptrace::json {
namespace {

Json unless_empty(const std::string& text) {
    return known(!text.empty(), text);
}

Json bench_run_of(const BenchRun& run) {
    return {{"model", run.contender.model},
            {"data", unless_empty(run.data)},
            {"solver", run.contender.solver},
            {"seed", run.seed},
            {"status", name(run.status)},
            {"objective", objective_of(run.objective)},
            {"checked", name(run.checked)},
            {"stopped_by", unless_empty(run.stopped_by)},
            {"cpu_seconds", known(run.error.empty(), run.cpu_seconds)},
            {"compile_seconds", known(run.compile_seconds)},
            {"nodes", known(run.nodes)},
            {"failures", known(run.failures)},
            {"error", unless_empty(run.error)}};
}

Json bench_comparison_of(const BenchComparison& comparison) {
    return {{"model", comparison.contender.model},
            {"solver", comparison.contender.solver},
            {"data", unless_empty(comparison.data)},
            {"against",
             {{"model", comparison.reference.model},
              {"solver", comparison.reference.solver},
              {"baseline", comparison.with_baseline}}},
            {"verdict", bench_verdict_names.at(number(comparison.verdict))},
            {"pairs", comparison.pairs},
            {"speed_up", known(comparison.speed_up)},
            {"censored", comparison.is_censored},
            {"reason", unless_empty(comparison.reason)}};
}

} // namespace

std::string render_bench(const BenchResult& result) {
    Json runs = Json::array();
    for (const BenchRun& run : result.runs) {
        runs.push_back(bench_run_of(run));
    }
    Json comparisons = Json::array();
    for (const BenchComparison& comparison : result.comparisons) {
        comparisons.push_back(bench_comparison_of(comparison));
    }
    return json_text({{"complete", result.is_complete()},
                      {"stopped_by", known(!result.is_complete(), "interrupt")},
                      {"planned", result.planned},
                      {"resumed", result.resumed},
                      {"runs", runs},
                      {"comparisons", comparisons}});
}

} // namespace cptrace::json
