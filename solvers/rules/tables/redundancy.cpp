// A conclusion is redundant exactly if the other rules reach it from the widest domains that meet
// its premise, since every rule that fires there also fires in narrower ones.
#include <cptrace/solvers/rules/tables/generate.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::rules {
namespace {

/// The rules, with the masks of several columns packed into each word.
class PackedRules {
public:
    PackedRules(const Table& table, std::span<const TableRule> rules) {
        std::size_t taken = 0;
        for (const TableColumn& column : table.columns()) {
            if (taken + column.values.size() > 64) {
                ++words_;
                taken = 0;
            }
            places_.push_back({words_ - 1, taken});
            taken += column.values.size();
        }
        for (const TableRule& rule : rules) {
            append(premises_, rule.premise);
            append(conclusions_, rule.conclusion);
        }
    }

    /// Takes a conclusion from a rule, if it follows without it.
    bool drop_if_implied(std::size_t rule, std::size_t column, std::size_t value) {
        const std::size_t word = places_[column].word;
        const Mask wanted = bit(places_[column].shift + value);
        Mask& own = conclusions_[rule * words_ + word];
        own &= ~wanted;
        gone_.assign(&premises_[rule * words_], &premises_[rule * words_] + words_);
        for (bool changed = true; changed;) {
            changed = false;
            for (std::size_t at = 0; at < premises_.size(); at += words_) {
                if ((premises_[at] & ~gone_[0]) == 0 && fire(at)) {
                    changed = true;
                    if ((gone_[word] & wanted) != 0) {
                        return true;
                    }
                }
            }
        }
        own |= wanted;
        return false;
    }

private:
    struct Place {
        std::size_t word = 0;
        std::size_t shift = 0;
    };

    void append(std::vector<Mask>& packed, std::span<const Mask> masks) const {
        const std::size_t first = packed.size();
        packed.resize(first + words_);
        for (std::size_t column = 0; column < masks.size(); ++column) {
            packed[first + places_[column].word] |= masks[column] << places_[column].shift;
        }
    }

    /// Whether it removed anything.
    bool fire(std::size_t at) {
        for (std::size_t word = 1; word < words_; ++word) {
            if ((premises_[at + word] & ~gone_[word]) != 0) {
                return false;
            }
        }
        Mask fresh = 0;
        for (std::size_t word = 0; word < words_; ++word) {
            fresh |= conclusions_[at + word] & ~gone_[word];
            gone_[word] |= conclusions_[at + word];
        }
        return fresh != 0;
    }

    std::size_t words_ = 1;
    std::vector<Place> places_;
    std::vector<Mask> premises_;
    std::vector<Mask> conclusions_;
    std::vector<Mask> gone_;
};

} // namespace

std::vector<TableRule> without_redundant(const Table& table, std::vector<TableRule> rules) {
    if (rules.size() > most_rules_to_thin) {
        throw Error(
            fmt::format("it has {} rules, and redundant ones are looked for among at most {}",
                        rules.size(), most_rules_to_thin));
    }
    PackedRules packed(table, rules);
    // The last rules have the strongest premises, and so are the least worth keeping.
    for (std::size_t rule = rules.size(); rule-- > 0;) {
        std::vector<Mask>& conclusion = rules[rule].conclusion;
        for (std::size_t column = 0; column < conclusion.size(); ++column) {
            for_each_bit(conclusion[column], [&](std::size_t value) {
                conclusion[column] &=
                    ~(packed.drop_if_implied(rule, column, value) ? bit(value) : 0);
            });
        }
    }
    std::erase_if(rules, [](const TableRule& rule) {
        return std::ranges::all_of(rule.conclusion, [](Mask mask) { return mask == 0; });
    });
    return rules;
}

} // namespace cptrace::rules
