#include <cptrace/analyzers/why/folding.hpp>

#include <algorithm>

namespace cptrace {
namespace {

constexpr std::size_t longest_round = 16;
constexpr std::size_t shortest_run = 12;

/// The fold of the longest repetitive run at the start of the keys. It may be empty.
Span repetition(std::span<const std::uint64_t> keys) {
    Span best;
    std::size_t longest = 0;
    for (std::size_t round = 1;
         round <= std::min(longest_round, keys.size()) && keys[round - 1] != kept_step; ++round) {
        std::size_t length = round;
        while (length < keys.size() && keys[length] == keys[length - round]) {
            ++length;
        }
        if (length > longest && length >= std::max(shortest_run, 4 * round)) {
            const std::size_t shown = std::max<std::size_t>(round, 3);
            best = {shown, length - shown};
            longest = length;
        }
    }
    return best;
}

} // namespace

std::vector<Fold> choose_folds(std::span<const std::uint64_t> keys, std::size_t most) {
    std::vector<Fold> items;
    for (std::size_t at = 0; at < keys.size();) {
        const Span run = repetition(keys.subspan(at));
        const std::size_t shown = std::max<std::size_t>(run.first, 1);
        for (std::size_t i = at; i < at + shown; ++i) {
            items.push_back({{i, i + 1}});
        }
        if (run.first < run.end) {
            items.push_back({{at + run.first, at + run.end}, true});
        }
        at = items.back().steps.end;
    }
    std::vector<Fold> folds;
    bool joinable = false;
    for (std::size_t i = 0; i < items.size(); ++i) {
        const bool middle = items.size() > most && i >= most / 2 && i + most / 2 < items.size() &&
                            keys[items[i].steps.first] != kept_step;
        if (middle && joinable) {
            folds.back() = {{folds.back().steps.first, items[i].steps.end}};
        } else if (middle || items[i].repeats) {
            folds.push_back(items[i]);
        }
        joinable = middle;
    }
    std::erase_if(folds, [](const Fold& fold) { return fold.steps.end - fold.steps.first == 1; });
    return folds;
}

} // namespace cptrace
