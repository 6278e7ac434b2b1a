#include <cptrace/solvers/reference/constraints/rule_table.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/rules/tables/generate.hpp>

#include <fmt/format.h>

namespace cptrace::reference {
namespace {

rules::Table table_of(std::span<const Value> cells, std::size_t arity) {
    if (arity == 0 || cells.size() % arity != 0) {
        throw Error("its table does not have one value for each variable in each row");
    }
    std::vector<std::string> row;
    while (row.size() < arity) {
        row.push_back(fmt::format("x{}", row.size() + 1));
    }
    rules::Table table(row);
    for (; !cells.empty(); cells = cells.subspan(arity)) {
        std::ranges::transform(cells.first(arity), row.begin(),
                               [](Value value) { return std::to_string(saturated(value)); });
        table.add(row);
    }
    return table;
}

class RuleTable final : public Propagator {
public:
    RuleTable(Vars variables, std::shared_ptr<const TableRules> rules)
        : variables_(std::move(variables)), rules_(std::move(rules)), scheduler_(rules_->index),
          domains_(variables_.size()) {}

    void attach(const Store& /*store*/, Watches& watches) override {
        watch_each(watches, variables_, on::domain);
    }

    Outcome propagate(Store& store) override {
        firing_ = SIZE_MAX;
        for (std::size_t column = 0; column < variables_.size() && started_ == 0; ++column) {
            if (!store.keep(variables_[column],
                            listed(column, rules_->table.columns()[column].all()))) {
                return Outcome::failed;
            }
        }
        store.set(started_, 1);
        for (std::size_t column = 0; column < variables_.size(); ++column) {
            const std::vector<Value>& values = rules_->values[column];
            domains_[column] = 0;
            for (std::size_t at = 0; at < values.size(); ++at) {
                domains_[column] |=
                    store.contains(variables_[column], values[at]) ? rules::bit(at) : 0;
            }
        }
        // A variable that stands in two columns can be emptied before either of them is.
        bool holds = true;
        const auto remove = [&](std::size_t rule, std::size_t column, rules::Mask values) {
            firing_ = holds ? rule : firing_;
            holds = holds && store.remove(variables_[column], listed(column, values));
        };
        holds = scheduler_.run(domains_, store, remove) && holds;
        return unless_failed(holds, scheduler_.finished() ? Outcome::entailed : Outcome::fixpoint);
    }

    [[nodiscard]] bool costly() const override { return true; }

    [[nodiscard]] std::string rule() const override {
        return firing_ == SIZE_MAX ? "rule 0: each variable keeps to its column"
                                   : fmt::format("rule {}: {}", firing_ + 1,
                                                 describe(rules_->table, rules_->list[firing_]));
    }

private:
    Ranges listed(std::size_t column, rules::Mask mask) {
        sorted_.clear();
        rules::for_each_bit(mask,
                            [&](std::size_t at) { sorted_.push_back(rules_->values[column][at]); });
        std::ranges::sort(sorted_);
        list_.clear();
        for (const Value value : sorted_) {
            list_.add(value);
        }
        return list_.ranges();
    }

    Vars variables_;
    std::shared_ptr<const TableRules> rules_;
    rules::RuleScheduler scheduler_;
    std::vector<rules::Mask> domains_;
    /// A cell: whether the domains hold only values of the table.
    std::uint64_t started_ = 0;
    std::size_t firing_ = SIZE_MAX;
    std::vector<Value> sorted_;
    RangeList list_;
};

} // namespace

TableRules::TableRules(std::span<const Value> cells, std::size_t arity)
    : table(table_of(cells, arity)),
      list(without_redundant(table, generate_rules(table, rules::RuleKind::membership))),
      index(std::make_shared<rules::RuleIndex>(table, list)) {
    for (const rules::TableColumn& column : table.columns()) {
        std::ranges::transform(column.values, std::back_inserter(values.emplace_back()),
                               [](const std::string& text) { return std::stoll(text); });
    }
}

PropagatorPtr table_by_rules(Vars variables, std::shared_ptr<const TableRules> rules) {
    if (variables.size() != rules->values.size()) {
        throw Error("its table does not have a column for each variable");
    }
    return std::make_unique<RuleTable>(std::move(variables), std::move(rules));
}

} // namespace cptrace::reference
