#include <cptrace/analyzers/diff/line_diff.hpp>

#include <cptrace/schema/source_lines.hpp>

#include <algorithm>
#include <cmath>
#include <map>

namespace cptrace {
namespace {

constexpr double least_likeness = 0.6;
constexpr std::size_t most_pairs = 1'000'000;
constexpr std::uint64_t enough_samples = 30;
constexpr double least_compile_change = 0.05;

struct Item {
    const ProfileRow* row = nullptr;
    std::string text;
    /// Its words and signs, in order.
    std::vector<std::string> tokens;
    bool taken = false;
};

std::vector<std::string> tokens_of(const std::string& text) {
    const auto in_word = [](unsigned char c) {
        return std::isalnum(c) != 0 || c == '_' || c > 127;
    };
    std::vector<std::string> tokens;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (i > 0 && in_word(text[i]) && in_word(text[i - 1])) {
            tokens.back() += text[i];
        } else if (text[i] != ' ') {
            tokens.emplace_back(1, text[i]);
        }
    }
    // Whether an item's span takes in its keyword and its semicolon depends on the layout.
    std::erase_if(tokens, [](const auto& token) { return token == "constraint" || token == ";"; });
    return tokens;
}

/// In the order of the model.
std::vector<Item> items_of(NamedProfile named, bool with_other_lines) {
    const SourceLines lines(named.catalog);
    std::vector<Item> items;
    const auto add = [&](const ProfileRow& row) {
        std::string text = lines.joined(row.file, row.line, std::max(row.line, row.last_line));
        if (text.empty()) {
            text = row.name.empty() ? "line " + std::to_string(row.line) : row.name;
        }
        items.push_back({&row, text, tokens_of(text)});
    };
    std::ranges::for_each(named.profile.rows, add);
    if (with_other_lines) {
        std::ranges::for_each(named.profile.other_lines, add);
    }
    std::sort(items.begin(), items.end(), [](const Item& a, const Item& b) {
        return std::tie(a.row->file, a.row->line) < std::tie(b.row->file, b.row->line);
    });
    return items;
}

/// Dice's coefficient over the tokens that are no brackets or commas, and above 1 for equal names.
double likeness(const Item& a, const Item& b) {
    std::map<std::string_view, std::array<int, 2>> counts;
    for (std::size_t side = 0; side < 2; ++side) {
        for (const std::string& token : (side == 0 ? a : b).tokens) {
            counts[token].at(side) += token.find_first_of("()[],") == std::string::npos ? 1 : 0;
        }
    }
    double common = 0;
    double all = 0;
    for (const auto& [token, count] : counts) {
        common += std::min(count[0], count[1]);
        all += count[0] + count[1];
    }
    const bool named_alike = !a.row->name.empty() && a.row->name == b.row->name;
    return (all > 0 ? 2 * common / all : 0) + (named_alike ? 1 : 0);
}

class Matcher {
public:
    Matcher(NamedProfile first, NamedProfile second, bool with_other_lines)
        : a_(items_of(first, with_other_lines)), b_(items_of(second, with_other_lines)) {}

    std::vector<LineChange> run() && {
        match_equal();
        match_edited();
        for (const Item& item : a_) {
            changes_.push_back({LineChange::Match::removed, {*item.row}, item.text});
        }
        for (const Item& item : b_) {
            changes_.push_back({LineChange::Match::added, {std::nullopt, *item.row}, item.text});
        }
        return std::move(changes_);
    }

private:
    void match_equal() {
        std::multimap<std::vector<std::string>, Item*> waiting;
        for (Item& item : b_) {
            waiting.emplace(item.tokens, &item);
        }
        for (Item& item : a_) {
            const auto twin = waiting.lower_bound(item.tokens);
            if (twin != waiting.end() && twin->first == item.tokens) {
                pair(item, *twin->second, LineChange::Match::same);
                waiting.erase(twin);
            }
        }
        drop_taken();
    }

    void match_edited() {
        std::vector<std::tuple<double, Item*, Item*>> pairs;
        for (std::size_t i = 0; i < a_.size() && a_.size() * b_.size() <= most_pairs; ++i) {
            for (Item& other : b_) {
                if (const double score = likeness(a_[i], other); score >= least_likeness) {
                    pairs.emplace_back(-score, &a_[i], &other);
                }
            }
        }
        std::sort(pairs.begin(), pairs.end());
        for (const auto& [score, a, b] : pairs) {
            if (!a->taken && !b->taken) {
                pair(*a, *b, LineChange::Match::edited);
            }
        }
        drop_taken();
    }

    void pair(Item& a, Item& b, LineChange::Match match) {
        a.taken = b.taken = true;
        changes_.push_back({match, {*a.row, *b.row}, b.text});
    }

    void drop_taken() {
        std::erase_if(a_, [](const Item& item) { return item.taken; });
        std::erase_if(b_, [](const Item& item) { return item.taken; });
    }

    std::vector<Item> a_;
    std::vector<Item> b_;
    std::vector<LineChange> changes_;
};

} // namespace

bool both_compiled(const Profile& first, const Profile& second) {
    return first.compilation && first.compilation->finished && second.compilation &&
           second.compilation->finished;
}

std::vector<LineChange> diff_lines(NamedProfile first, NamedProfile second) {
    return diff_lines(first, second, {1, 1});
}

std::vector<LineChange> diff_lines(NamedProfile first, NamedProfile second,
                                   const std::array<double, 2>& divisors) {
    const bool compiled = both_compiled(first.profile, second.profile);
    std::vector<LineChange> changes = Matcher(first, second, compiled).run();
    std::erase_if(changes, [](const LineChange& line) {
        return std::ranges::all_of(line.rows, [](const std::optional<ProfileRow>& row) {
            return !row || (row->constraints == 0 && row->compile_seconds < least_compile_change);
        });
    });
    const bool timed = first.profile.solver_seconds() > 0 && second.profile.solver_seconds() > 0 &&
                       first.profile.samples + second.profile.samples >= enough_samples;
    const auto rank = [&](const LineChange& line) {
        // The time of the solver is in the same unit only if it is not per node.
        const double compiling = compiled && divisors[0] == 1 ? std::abs(line.compile_change()) : 0;
        return std::tuple((timed ? std::abs(line.change(&Cost::seconds, divisors)) : 0) +
                              (compiling >= least_compile_change ? compiling : 0),
                          first.profile.conflict_share(line.cost(0)) +
                              second.profile.conflict_share(line.cost(1)),
                          std::abs(line.change(&Cost::wakeups, divisors)), line.match,
                          line.cost(0).wakeups);
    };
    std::stable_sort(changes.begin(), changes.end(),
                     [&](const LineChange& a, const LineChange& b) { return rank(a) > rank(b); });
    return changes;
}

} // namespace cptrace
