#include <cptrace/solvers/rules/tables/scheduler.hpp>

#include <algorithm>
#include <numeric>

namespace cptrace::rules {

RuleIndex::RuleIndex(const Table& table, std::span<const TableRule> rules)
    : arity(table.columns().size()), blocks((rules.size() + 63) / 64), positions(rules.size()) {
    for (const TableColumn& column : table.columns()) {
        offsets.push_back(values);
        values += column.values.size();
    }
    // Rules with the same conclusion are dropped together, and so should share a block.
    std::iota(positions.begin(), positions.end(), 0);
    std::ranges::sort(positions, [&](std::size_t a, std::size_t b) {
        return std::tie(rules[a].conclusion, rules[a].premise) <
               std::tie(rules[b].conclusion, rules[b].premise);
    });
    uses.resize(blocks * values);
    for (std::size_t place = 0; place < rules.size(); ++place) {
        const TableRule& rule = rules[positions[place]];
        conclusions.insert(conclusions.end(), rule.conclusion.begin(), rule.conclusion.end());
        for (std::size_t column = 0; column < arity; ++column) {
            Uses* const own = &uses[place / 64 * values + offsets[column]];
            for_each_bit(rule.premise[column],
                         [&](std::size_t value) { own[value].waiting |= bit(place % 64); });
            for_each_bit(rule.conclusion[column],
                         [&](std::size_t value) { own[value].removing |= bit(place % 64); });
        }
    }
}

RuleScheduler::RuleScheduler(std::shared_ptr<const RuleIndex> index)
    : index_(std::move(index)), dropped_(index_->blocks), order_(index_->blocks) {
    std::iota(order_.begin(), order_.end(), 0);
}

RuleScheduler::Verdict RuleScheduler::examine(std::size_t block,
                                              std::span<const Mask> domains) const {
    Mask waiting = 0;
    Mask useful = 0;
    Mask hopeless = dropped_[block];
    for (std::size_t column = 0; column < domains.size(); ++column) {
        const RuleIndex::Uses* const uses =
            &index_->uses[block * index_->values + index_->offsets[column]];
        Mask waiting_for_all = ~Mask{0};
        for_each_bit(domains[column], [&](std::size_t value) {
            waiting |= uses[value].waiting;
            waiting_for_all &= uses[value].waiting;
            useful |= uses[value].removing;
        });
        hopeless |= waiting_for_all;
    }
    const Mask live = useful & ~hopeless;
    return {live & ~waiting, live & waiting};
}

} // namespace cptrace::rules
