// A condition rules out rows. A premise is valid for `y != b` if it rules out every row that has
// y = b, so the minimal premises are the minimal hitting sets of those rows. They are listed as in
// Murakami and Uno's MMCS, which never visits a set that has a needless member.
#include <cptrace/solvers/rules/tables/generate.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>

namespace cptrace::rules {
namespace {

/// In words of row sets read.
constexpr std::uint64_t most_work = 2'000'000'000;

class Generator {
public:
    Generator(const Table& table, RuleKind kind, std::size_t most_conditions)
        : columns_(table.columns()), rows_(table.rows().begin(), table.rows().end()), kind_(kind),
          most_conditions_(most_conditions), words_(rows_.size() / 64 + 1), all_rows_(words_),
          premise_(columns_.size()), candidates_(columns_.size()) {
        for (const TableColumn& column : columns_) {
            rows_with_.emplace_back(column.values.size(), Rows(words_));
        }
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            all_rows_[row / 64] |= bit(row % 64);
            for (std::size_t column = 0; column < columns_.size(); ++column) {
                rows_with_[column][rows_[row][column]][row / 64] |= bit(row % 64);
            }
        }
    }

    std::map<std::vector<Mask>, std::vector<Mask>> run() {
        levels_.push_back({all_rows_, Rows(words_)});
        for (goal_.column = 0; goal_.column < columns_.size(); ++goal_.column) {
            for (std::size_t column = 0; column < columns_.size(); ++column) {
                candidates_[column] = column == goal_.column ? 0 : columns_[column].all();
            }
            for (goal_.value = 0; goal_.value < rows_with_[goal_.column].size(); ++goal_.value) {
                extend(0);
            }
        }
        return std::move(found_);
    }

private:
    using Rows = std::vector<Mask>;

    /// For membership, that the value is gone. For equality, that it is the only one left.
    struct Condition {
        std::size_t column = 0;
        std::size_t value = 0;
    };

    struct Level {
        /// The rows that meet the premise, and those that just one condition rules out.
        Rows meeting;
        Rows ruled_out_once;
    };

    [[nodiscard]] Mask ruled_out(Condition condition, std::size_t word) const {
        const Mask with = rows_with_[condition.column][condition.value][word];
        return kind_ == RuleKind::membership ? with : ~with;
    }

    [[nodiscard]] const Rows& forbidden() const { return rows_with_[goal_.column][goal_.value]; }

    /// The conditions on a column that may still be added, and would rule out this row.
    [[nodiscard]] Mask against(std::size_t row, std::size_t column, std::size_t used) const {
        const bool open =
            premise_[column] == 0 ? used < most_conditions_ : kind_ == RuleKind::membership;
        const Mask own = bit(rows_[row][column]);
        return open ? candidates_[column] & (kind_ == RuleKind::membership ? own : ~own) : 0;
    }

    /// Of the first forbidden rows that meet the premise, the one with the fewest ways out.
    std::size_t hardest_row(const Rows& meeting, std::size_t used) {
        constexpr std::size_t most_compared = 32;
        std::pair hardest{SIZE_MAX, SIZE_MAX};
        std::size_t compared = 0;
        for (std::size_t word = 0; word < words_ && compared < most_compared; ++word) {
            for_each_bit(meeting[word] & forbidden()[word], [&](std::size_t at) {
                std::size_t ways = 0;
                for (std::size_t column = 0; column < columns_.size(); ++column) {
                    ways += std::popcount(against(64 * word + at, column, used));
                }
                hardest = std::min(hardest, {ways, 64 * word + at});
                ++compared;
            });
        }
        work_ += 4 * compared * columns_.size();
        return hardest.second;
    }

    /// Fills the next level. False if no row is left, or an earlier condition has become needless.
    bool adopt(Condition condition) {
        if (levels_.size() == chosen_.size() + 1) {
            levels_.push_back(levels_.back());
        }
        const Level& before = levels_[chosen_.size()];
        Level& after = levels_[chosen_.size() + 1];
        Mask any = 0;
        for (std::size_t word = 0; word < words_; ++word) {
            const Mask out = ruled_out(condition, word);
            any |= after.meeting[word] = before.meeting[word] & ~out;
            after.ruled_out_once[word] = (before.ruled_out_once[word] & ~out) |
                                         (before.meeting[word] & out & forbidden()[word]);
        }
        work_ += (words_ + 2) * (chosen_.size() + 3);
        return any != 0 && std::ranges::all_of(chosen_, [&](Condition earlier) {
                   std::size_t word = 0;
                   while (word < words_ &&
                          (after.ruled_out_once[word] & ruled_out(earlier, word)) == 0) {
                       ++word;
                   }
                   return word < words_;
               });
    }

    /// `used` counts the columns that have a condition.
    void extend(std::size_t used) {
        const std::size_t row = hardest_row(levels_[chosen_.size()].meeting, used);
        if (work_ > most_work || conclusions_ > most_conclusions) {
            throw Error(work_ > most_work
                            ? "its rules take more than a few seconds to list, the limit"
                            : fmt::format("its rules have more than {} conclusions, the limit",
                                          most_conclusions));
        }
        if (row == SIZE_MAX) {
            ++conclusions_;
            found_.try_emplace(premise_, columns_.size()).first->second[goal_.column] |=
                bit(goal_.value);
            return;
        }
        std::array<Mask, most_columns> ways{};
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            ways[column] = against(row, column, used);
            candidates_[column] &= ~ways[column];
        }
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            for_each_bit(ways[column], [&](std::size_t value) {
                try_condition({column, value}, used);
                candidates_[column] |= bit(value);
            });
        }
    }

    void try_condition(Condition condition, std::size_t used) {
        if (!adopt(condition)) {
            return;
        }
        const Mask before = premise_[condition.column];
        premise_[condition.column] |=
            kind_ == RuleKind::membership
                ? bit(condition.value)
                : columns_[condition.column].all() & ~bit(condition.value);
        chosen_.push_back(condition);
        extend(used + (before == 0 ? 1 : 0));
        chosen_.pop_back();
        premise_[condition.column] = before;
    }

    const std::vector<TableColumn>& columns_;
    std::vector<TableRow> rows_;
    RuleKind kind_;
    std::size_t most_conditions_;
    std::size_t words_;
    Rows all_rows_;
    /// By column and value.
    std::vector<std::vector<Rows>> rows_with_;

    /// The value that the premises being listed remove.
    Condition goal_;
    std::vector<Condition> chosen_;
    std::deque<Level> levels_;
    std::vector<Mask> premise_;
    std::vector<Mask> candidates_;

    std::map<std::vector<Mask>, std::vector<Mask>> found_;
    std::uint64_t conclusions_ = 0;
    std::uint64_t work_ = 0;
};

std::uint64_t count_bits(std::span<const Mask> masks) {
    std::uint64_t count = 0;
    for (const Mask mask : masks) {
        count += std::popcount(mask);
    }
    return count;
}

} // namespace

std::vector<TableRule> generate_rules(const Table& table, RuleKind kind,
                                      std::size_t most_conditions) {
    std::multimap<std::uint64_t, TableRule> by_strength;
    for (auto& [premise, conclusion] : Generator(table, kind, most_conditions).run()) {
        by_strength.emplace(count_bits(premise), TableRule{premise, std::move(conclusion)});
    }
    std::vector<TableRule> rules;
    rules.reserve(by_strength.size());
    for (auto& [strength, rule] : by_strength) {
        rules.push_back(std::move(rule));
    }
    return rules;
}

RuleCounts count_rules(const Table& table, std::span<const TableRule> rules) {
    std::set<std::string_view> values;
    for (const TableColumn& column : table.columns()) {
        values.insert(column.values.begin(), column.values.end());
    }
    RuleCounts counts;
    for (const TableColumn& column : table.columns()) {
        counts.conclusions += values.size() - column.values.size();
    }
    counts.rules = rules.size() + (counts.conclusions > 0 ? 1 : 0);
    for (const TableRule& rule : rules) {
        counts.conclusions += count_bits(rule.conclusion);
    }
    return counts;
}

} // namespace cptrace::rules
