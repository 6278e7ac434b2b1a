#include <cptrace/solvers/reference/constraints/learned_table.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

namespace cptrace::reference {
namespace {

class LearnedPropagator final : public Propagator {
public:
    LearnedPropagator(Vars variables, std::shared_ptr<const LearnedTable> learned)
        : variables_(std::move(variables)), learned_(std::move(learned)), box_(variables_.size()),
          tuple_(variables_.size()) {}

    void attach(const Store& /*store*/, Watches& watches) override {
        watch_each(watches, variables_, on::bounds);
    }

    Outcome propagate(Store& store) override {
        const std::uint64_t reductions = store.reductions();
        firing_ = nullptr;
        bool fixed = true;
        for (std::size_t i = 0; i < variables_.size(); ++i) {
            const Range column = learned_->table.hull()[i];
            if (!store.set_bounds(variables_[i], column.low, column.high)) {
                return Outcome::failed;
            }
            box_[i] = store.bounds(variables_[i]);
            tuple_[i] = box_[i].low;
            fixed = fixed && box_[i].low == box_[i].high;
        }
        if (fixed) {
            return unless_failed(learned_->table.contains(tuple_), Outcome::entailed);
        }
        firing_ = learned_->texts.data();
        for (const rules::BoundsRule& rule : learned_->rules) {
            const Var x = variables_[rule.column];
            const Value bound = rule.bound_in(box_);
            if (!(rule.end == rules::End::min ? store.set_min(x, bound)
                                              : store.set_max(x, bound))) {
                return Outcome::failed;
            }
            box_[rule.column] = store.bounds(x);
            ++firing_;
        }
        return store.reductions() == reductions ? Outcome::fixpoint : Outcome::progress;
    }

    [[nodiscard]] std::string rule() const override {
        return firing_ == nullptr ? "rule 0: the tuple is a row of the table" : *firing_;
    }

private:
    Vars variables_;
    std::shared_ptr<const LearnedTable> learned_;
    rules::Box box_;
    std::vector<Value> tuple_;
    const std::string* firing_ = nullptr;
};

} // namespace

LearnedTable::LearnedTable(rules::NumberTable rows, std::span<const Value> rule_rows)
    : table(std::move(rows)), rules(rules_in(rule_rows, table)) {
    std::vector<std::string> columns;
    while (columns.size() < table.arity()) {
        columns.push_back(fmt::format("x{}", columns.size() + 1));
    }
    for (const rules::BoundsRule& rule : rules) {
        texts.push_back(fmt::format("rule {}: {}", texts.size() + 1, describe(rule, columns)));
    }
}

PropagatorPtr learned_table(Vars variables, std::shared_ptr<const LearnedTable> table) {
    if (variables.size() != table->table.arity()) {
        throw Error("its table does not have a column for each variable");
    }
    return std::make_unique<LearnedPropagator>(std::move(variables), std::move(table));
}

} // namespace cptrace::reference
