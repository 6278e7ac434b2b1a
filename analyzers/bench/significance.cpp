#include <cptrace/analyzers/bench/significance.hpp>

#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/students_t.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cptrace {

int sign_beyond_noise(std::span<const double> logarithms) {
    // A few pairs may agree by chance, so their variance is pooled with an assumed one.
    constexpr double assumed_deviation = 0.08;
    constexpr double assumed_freedom = 4;
    constexpr double confidence = 0.99;
    const double least_change = std::log(1.1);
    // Wins by very different large factors are no evidence of noise.
    const double greatest_change = std::log(3.0);
    if (logarithms.empty()) {
        return 0;
    }
    std::vector<double> values(logarithms.begin(), logarithms.end());
    for (double& value : values) {
        value = std::clamp(value, -greatest_change, greatest_change);
    }
    const auto count = static_cast<double>(values.size());
    const double mean = std::reduce(values.begin(), values.end()) / count;
    double squares = assumed_freedom * assumed_deviation * assumed_deviation;
    for (const double value : values) {
        squares += (value - mean) * (value - mean);
    }
    const double freedom = assumed_freedom + count - 1;
    const double margin = quantile(boost::math::students_t(freedom), (1 + confidence) / 2) *
                          std::sqrt(squares / freedom / count);
    return std::abs(mean) - margin <= least_change ? 0 : mean > 0 ? 1 : -1;
}

bool wins_beyond_chance(std::size_t wins, std::size_t losses) {
    constexpr double most_chance = 0.063;
    return wins > losses && cdf(boost::math::binomial(static_cast<double>(wins + losses), 0.5),
                                static_cast<double>(losses)) <= most_chance;
}

} // namespace cptrace
