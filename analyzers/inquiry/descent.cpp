#include <cptrace/analyzers/inquiry/descent.hpp>

#include <algorithm>

namespace cptrace {

void Descent::advance(const Test& test) {
    constexpr std::int64_t widest_step = std::int64_t{1} << 56U;
    // A value just below the least is often hard to refute, and one far above it easy to pass.
    constexpr unsigned most_blind_tests = 3;
    std::int64_t from = low_;
    std::int64_t step = 1;
    unsigned blind_tests = 0;
    while (best_ ? from < *best_ : from <= high_ && blind_tests < most_blind_tests) {
        const std::int64_t value =
            from + std::min(step - 1, best_ ? (*best_ - from - 1) / 2 : high_ - from);
        const auto [verdict, reached] = test(value);
        if (verdict == Verdict::satisfiable) {
            step = best_ ? step : widest_step;
            offer(reached);
            continue;
        }
        from = value + 1;
        low_ = verdict == Verdict::unsatisfiable ? from : low_;
        blind_tests += verdict == Verdict::unknown ? 1 : 0;
        step = std::min(widest_step, step * (best_ && verdict != Verdict::unknown ? 2 : 8));
    }
}

} // namespace cptrace
