// Measures how often bench's verdicts are right, and how its time grows. docs/performance.md gives
// the method.
#include "support/benches.hpp"
#include "usage.hpp"

#include <fmt/format.h>

namespace cptrace::test {
namespace {

constexpr int benches = 20;

/// Every copy has its own pigeons, and the search refutes them in turn.
std::string pigeons(int copies) {
    return fmt::format(R"(var 1..{}: copy; array [1..9] of var 1..8: hole;
        constraint forall (i, j in 1..9 where i < j) (hole[i] != hole[j]);
        solve :: int_search([copy] ++ hole, input_order, indomain_min) satisfy;)",
                       copies);
}

void count_verdicts() {
    Workspace folder;
    folder.write("a.mzn", pigeons(2));
    folder.write("twice.mzn", pigeons(4));
    std::map<std::string, int> counts;
    for (int bench = 0; bench < benches; ++bench) {
        const Json result = folder.json({"bench", "a.mzn", "a.mzn", "twice.mzn", "--no-check", "-o",
                                         fmt::format("{}.sqlite", bench)});
        for (const Json& each : result["comparisons"]) {
            ++counts[each["model"].get<std::string>() + ": " + each["verdict"].get<std::string>()];
        }
    }
    for (const auto& [outcome, count] : counts) {
        fmt::print("{} in {} of {} benches\n", outcome, count, benches);
    }
}

void measure_growth() {
    Workspace folder;
    folder.write("tiny.fzn", "var 1..3: x :: output_var;\nsolve minimize x;\n");
    const auto usage = [&](const std::string& runs) {
        return usage_of(folder, {built("cptrace"), "bench", "tiny.fzn", "--seeds", runs, "-o",
                                 runs + ".sqlite"});
    };
    const Usage few = usage("1000");
    const Usage many = usage("10000");
    fmt::print("10,000 runs take {:.1f} s and {:.0f} MiB, which is {:.1f} times as long as 1,000\n",
               many.seconds, many.mebibytes, many.seconds / few.seconds);
}

} // namespace
} // namespace cptrace::test

int main() try {
    cptrace::test::count_verdicts();
    cptrace::test::measure_growth();
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
