#include "support/catch.hpp"
#include "support/random.hpp"

#include <cptrace/analyzers/bench/significance.hpp>
#include <cptrace/analyzers/bench/totals.hpp>

#include <cmath>

namespace cptrace::test::bench_analysis_test {

using Outcome = BenchComparison::Verdict;

BenchRun solved(double seconds, Status status = Status::optimal, std::int64_t objective = 10) {
    BenchRun run{.goal = Goal::minimize, .status = status, .cpu_seconds = seconds};
    if (run.has_solution()) {
        run.objective = objective;
        run.improvements = {{seconds / 2, objective}};
    }
    return run;
}

/// A minimisation that a limit of 10 s has stopped.
BenchRun stopped(const std::vector<std::pair<double, std::int64_t>>& solutions) {
    BenchRun run{.goal = Goal::minimize, .stopped_by = "cpu-limit", .cpu_seconds = 10};
    for (const auto& [seconds, objective] : solutions) {
        run.status = Status::satisfiable;
        run.objective = objective;
        run.improvements.push_back({seconds, objective});
    }
    return run;
}

/// Each of three seeds has these two runs.
BenchComparison compared(const BenchRun& before, const BenchRun& now) {
    std::vector<BenchRun> runs;
    for (const std::uint32_t seed : {1, 2, 3}) {
        for (const auto& [model, run] : {std::pair("old", before), std::pair("new", now)}) {
            runs.push_back(run);
            runs.back().contender.model = model;
            runs.back().seed = seed;
        }
    }
    const std::vector<BenchComparison> comparisons = compare_with_first(runs);
    REQUIRE(comparisons.size() == 1);
    return comparisons[0];
}

TEST_CASE("noise is called the same, and a twofold change is not") {
    const std::size_t seeds = GENERATE(1, 3, 10);
    const double deviation = GENERATE(0.02, 0.08);
    Random random(seeds);
    int false_alarms = 0;
    int misses = 0;
    for (int bench = 0; bench < 1000; ++bench) {
        std::vector<double> logarithms(seeds);
        for (double& each : logarithms) {
            // Twelve uniform numbers add up to about a normal one.
            for (int term = 0; term < 12; ++term) {
                each += deviation * (static_cast<double>(random.below(1001)) / 1000 - 0.5);
            }
        }
        false_alarms += sign_beyond_noise(logarithms) != 0 ? 1 : 0;
        std::ranges::for_each(logarithms, [](double& each) { each -= std::log(2); });
        misses += sign_beyond_noise(logarithms) != -1 ? 1 : 0;
    }
    CAPTURE(seeds, deviation);
    CHECK(false_alarms <= 10);
    CHECK(misses <= 10);
}

TEST_CASE("seeds that disagree give no verdict") {
    CHECK(sign_beyond_noise(std::array{std::log(8), std::log(6), std::log(0.3)}) == 0);
    CHECK(sign_beyond_noise(std::array{std::log(4), std::log(600), std::log(30)}) == 1);
}

TEST_CASE("runs are compared by the time to the same result") {
    const BenchComparison faster = compared(solved(7.98), solved(1.98));
    CHECK(faster.verdict == Outcome::better);
    CHECK(faster.speed_up.value() == Approx(4));
    CHECK(!faster.is_censored);
    CHECK(compared(solved(0.001), solved(0.004)).verdict == Outcome::same);

    const BenchComparison overtaken =
        compared(stopped({{1, 30}, {2, 20}, {9, 15}}), stopped({{1, 30}}));
    CHECK(overtaken.verdict == Outcome::worse);
    CHECK(overtaken.speed_up.value() == Approx(2.02 / 10.02));
    CHECK(overtaken.is_censored);
    CHECK(compared(stopped({{1, 30}}), stopped({{1, 30}, {9.9, 29}})).verdict == Outcome::same);
    CHECK(compared(stopped({{1, 10}}), solved(2)).verdict == Outcome::better);
    CHECK(compared(stopped({{1, 10}}), stopped({})).verdict == Outcome::worse);
    CHECK(!compared(stopped({}), stopped({})).speed_up);
    CHECK(compared(solved(1), {.error = "it crashed"}).verdict == Outcome::worse);
}

TEST_CASE("answers that cannot both be true are different") {
    const BenchRun none = solved(1, Status::unsatisfiable);
    for (const BenchRun& other :
         {solved(1, Status::optimal, 9), solved(1, Status::optimal, 11), stopped({{1, 9}}), none}) {
        CHECK(compared(solved(1), other).verdict == Outcome::different_answer);
        CHECK(compared(other, solved(1)).verdict == Outcome::different_answer);
    }
    CHECK(compared(stopped({{1, 30}}), none).verdict == Outcome::different_answer);
    CHECK(compared(none, none).verdict == Outcome::same);
    BenchRun rounded = solved(1);
    rounded.objective = 10.000000001;
    CHECK(compared(solved(1), rounded).verdict == Outcome::same);
}

} // namespace cptrace::test::bench_analysis_test
