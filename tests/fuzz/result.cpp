// Fuzzes the reader of a bench run's result, and what compares and shows such runs.
#include <cptrace/schema/error.hpp>
#include <cptrace/viewers/export/bench_report.hpp>
#include <cptrace/workflows/bench/trial_json.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
    cptrace::BenchResult result{.runs = {{{"a", "s"}}, {{"b", "s"}}}};
    cptrace::read_result(std::string(data, data + size), "r", result.runs[1]);
    result.comparisons = cptrace::compare_with_first(result.runs);
    (void)cptrace::exports::bench_report(result);
    return 0;
} catch (const cptrace::Error&) {
    return 0;
}
