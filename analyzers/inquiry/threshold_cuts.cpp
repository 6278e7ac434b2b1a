#include <cptrace/analyzers/inquiry/threshold_cuts.hpp>

namespace cptrace {

CutSearch search_by_cuts(CutAlgorithm algorithm, const std::function<CutAnswer(double)>& cut) {
    constexpr double precision = 0.1 + 1e-9;
    CutSearch search;
    for (double threshold = 0.5;;) {
        const auto [verdict, level] = cut(threshold);
        search.cuts.push_back({threshold, verdict});
        if (verdict == Verdict::satisfiable) {
            search.verdict = verdict;
            search.low = algorithm == CutAlgorithm::a1 ? threshold : level;
        } else if (verdict == Verdict::unsatisfiable) {
            search.high = threshold;
            search.verdict = threshold == 0 ? verdict : search.verdict;
        }
        const bool has_solution = search.verdict == Verdict::satisfiable;
        const bool is_narrow = search.high - search.low <= precision;
        if (verdict == Verdict::unknown || search.verdict == Verdict::unsatisfiable ||
            (has_solution &&
             (algorithm == CutAlgorithm::a3 ? threshold == search.low && threshold == search.high
                                            : is_narrow))) {
            return search;
        }
        threshold = has_solution && algorithm != CutAlgorithm::a1 ? search.low
                    : is_narrow                                   ? 0
                                                                  : (search.low + search.high) / 2;
    }
}

} // namespace cptrace
