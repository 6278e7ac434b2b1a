#include <cptrace/analyzers/tree/outline.hpp>

#include <algorithm>
#include <queue>

namespace cptrace {
namespace {

constexpr std::uint64_t solution_weight = 16;
constexpr std::uint64_t fewest_siblings_shown = 4;

class Outliner {
public:
    Outliner(const TreeIndex& tree, const OutlineOptions& options)
        : tree_(tree), options_(options) {}

    std::vector<OutlineEntry> run(Span span) && {
        all_fit_ = span.end - span.first <= options_.entries;
        add(entries_for(span, 0));
        while (!closed_.empty()) {
            const auto [weight, earliness] = closed_.top();
            closed_.pop();
            if (weight == UINT64_MAX || entries_.size() < options_.entries) {
                open(SIZE_MAX - earliness, weight == UINT64_MAX);
            }
        }
        std::vector<OutlineEntry> result;
        std::sort(entries_.begin(), entries_.end(),
                  [](const Entry& a, const Entry& b) { return a.span.first < b.span.first; });
        for (const Entry& entry : entries_) {
            const TreeNode node = tree_.nodes().at(position_at(entry.span.first));
            const bool leaf = entry.span.end - entry.span.first == 1;
            result.push_back({entry.span, entry.level, entry.siblings, !leaf && !entry.opened, node,
                              leaf ? node.own : tree_.effort(entry.span)});
        }
        return result;
    }

private:
    struct Entry {
        Span span;
        std::uint32_t level = 0;
        std::uint64_t siblings = 1;
        std::uint64_t weight = 0;
        bool has_solution = false;
        bool opened = false;
    };

    void open(std::size_t at, bool needed) {
        const Entry& entry = entries_[at];
        const std::vector<Entry> children =
            entries_for(tree_.below(position_at(entry.span.first)), entry.level + 1);
        if (needed || entries_.size() + children.size() <= options_.entries) {
            entries_[at].opened = true;
            add(children);
        }
    }

    void add(const std::vector<Entry>& more) {
        for (const Entry& entry : more) {
            const bool wanted = entry.has_solution || entry.level == 0 || !options_.fold_failures;
            if (entry.siblings == 1 && entry.span.end - entry.span.first > 1 &&
                entry.level < options_.levels && (wanted || entry.weight == UINT64_MAX)) {
                closed_.emplace(entry.weight, SIZE_MAX - entries_.size());
            }
            entries_.push_back(entry);
        }
    }

    /// Where there are very many siblings, the lightest are merged with their neighbours.
    [[nodiscard]] std::vector<Entry> entries_for(Span span, std::uint32_t level) const {
        std::vector<Entry> list;
        Position solution = tree_.next_solution(span.first);
        for (const Position top : tree_.tops(span)) {
            const Span own = tree_.subtree(top);
            solution = solution < top ? tree_.next_solution(own.first) : solution;
            const bool solved = number(solution) < own.end;
            const bool reveals = top <= options_.reveal && number(options_.reveal) < own.end;
            const std::uint64_t weight = (own.end - own.first) * (solved ? solution_weight : 1);
            list.push_back({own, level, 1, reveals ? UINT64_MAX : weight, solved});
        }
        const std::uint64_t most = std::max(fewest_siblings_shown, options_.entries / 4);
        if (all_fit_ || list.size() <= 2 * most) {
            return list;
        }
        std::vector<std::pair<std::uint64_t, std::uint64_t>> ranks;
        ranks.reserve(list.size());
        for (const Entry& entry : list) {
            ranks.emplace_back(~entry.weight, entry.span.first);
        }
        std::nth_element(ranks.begin(), ranks.begin() + most, ranks.end());
        std::vector<Entry> merged;
        bool in_run = false;
        for (const Entry& entry : list) {
            const bool light = std::pair(~entry.weight, entry.span.first) >= ranks[most];
            if (light && in_run) {
                merged.back().span.end = entry.span.end;
                ++merged.back().siblings;
            } else {
                merged.push_back(entry);
            }
            in_run = light;
        }
        return merged;
    }

    const TreeIndex& tree_;
    const OutlineOptions& options_;
    bool all_fit_ = false;
    std::vector<Entry> entries_;
    /// The weight of each entry that could be opened, and how early it was added.
    std::priority_queue<std::pair<std::uint64_t, std::size_t>> closed_;
};

} // namespace

std::vector<OutlineEntry> outline(const TreeIndex& tree, Span span, const OutlineOptions& options) {
    return Outliner(tree, options).run(span);
}

} // namespace cptrace
