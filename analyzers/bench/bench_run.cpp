#include <cptrace/analyzers/bench/bench_run.hpp>

#include <cmath>

namespace cptrace {

void BenchRun::add_improvement(Improvement latest) {
    constexpr std::size_t most = 400;
    if (improvements.size() >= most) {
        for (std::size_t at = 2; at < improvements.size(); at += 2) {
            improvements[at / 2] = improvements[at];
        }
        improvements.resize(improvements.size() / 2);
    }
    improvements.push_back(latest);
}

double value_of(const Objective& objective) {
    if (const auto* const integer = std::get_if<std::int64_t>(&objective)) {
        return static_cast<double>(*integer);
    }
    const auto* const real = std::get_if<double>(&objective);
    return real != nullptr ? *real : std::nan("");
}

bool is_better(Goal goal, const Objective& one, const Objective& other) {
    constexpr double tolerance = 1e-6;
    if (std::holds_alternative<std::int64_t>(one) && one.index() == other.index()) {
        return goal == Goal::minimize ? one < other : one > other;
    }
    const double gain = (value_of(one) - value_of(other)) * (goal == Goal::minimize ? -1 : 1);
    return gain > tolerance * std::max(1.0, std::abs(value_of(other)));
}

} // namespace cptrace
