// Only the terms are searched for. The constant is then the tightest that keeps every row, so no
// candidate has to be thrown away for losing one. The search reads a sample of the rows, which
// grows by those that its result would lose.
#include <cptrace/solvers/rules/tables/learning/rule_fit.hpp>

#include <cptrace/solvers/rules/tables/learning/evolution.hpp>

#include <algorithm>
#include <utility>

namespace cptrace::rules {
namespace {

constexpr std::size_t rows_sampled = 200;
constexpr std::size_t rows_added = 40;
constexpr int most_samples = 4;
constexpr std::int64_t linear_divisor = 20;
constexpr std::size_t steps_for_each_end = 2;
constexpr std::int64_t largest_numerator = std::int64_t{1} << 40U;

std::int64_t width(Range range) {
    return std::max<std::int64_t>(range.high - range.low, 1);
}

class Fit {
public:
    Fit(const NumberTable& table, std::span<const Example> examples, BoundsRule rule, Template form)
        : table_(table), rule_(std::move(rule)), inwards_(rule_.end == End::min ? 1 : -1) {
        for (std::size_t other = 0; other < table.arity(); ++other) {
            const Range values = table.hull()[other];
            for (const End end : {End::min, End::max}) {
                if (other != rule_.column && values.low < values.high) {
                    add_terms({form, other, end});
                }
            }
        }
        const std::size_t sampled = std::min(rows_sampled, table.size());
        for (std::size_t i = 0; i < sampled; ++i) {
            add_row(i * table.size() / sampled);
        }
        for (const Example& example : examples) {
            add_example(example);
        }
    }

    FittedRule run(std::mt19937_64& random) {
        Genes genes = first_genes_;
        for (int round = 0; round < most_samples && !genes.empty(); ++round) {
            genes = evolve(
                genes, limits_, [this](const Genes& each) { return error_of(each); }, random);
            (void)error_of(genes);
            if (!add_lost_rows(rows_added)) {
                break;
            }
        }
        drop_idle_terms(genes);
        do {
            error_ = error_of(genes);
        } while (add_lost_rows(1));
        std::erase_if(rule_.terms, [](const BoundTerm& term) { return term.weight == 0; });
        return {rule_, error_};
    }

private:
    /// A row or an example, with the rule's column turned so that inwards is upwards.
    struct Case {
        Box box;
        std::int64_t outer = 0;
        /// Of an example: the bound that is wanted. It is past the domain if that has no row.
        std::optional<std::int64_t> wanted;
        /// Of the terms.
        std::int64_t sum = 0;
    };

    void add_terms(BoundTerm term) {
        const Range values = table_.hull()[term.column];
        const std::int64_t own = width(table_.hull()[rule_.column]);
        term.origin = values.low >= 0 && values.low <= width(values) ? 0 : values.low;
        if (term.form == Template::steps) {
            for (std::size_t i = 1; i <= steps_for_each_end; ++i) {
                add_term(term, own);
                limits_.push_back(width(values) - 1);
                first_genes_.push_back(width(values) * i / (steps_for_each_end + 1));
            }
        } else if (term.form == Template::linear) {
            term.parameter = linear_divisor * std::max<std::int64_t>(width(values) / own, 1);
            add_term(term, 4 * term.parameter * own / width(values));
        } else {
            add_term(term, std::min(4 * own * (values.low - term.origin + 1), largest_numerator));
        }
    }

    void add_term(const BoundTerm& term, std::int64_t largest_weight) {
        rule_.terms.push_back(term);
        limits_.push_back(largest_weight);
        first_genes_.push_back(0);
    }

    void add_row(std::size_t row) {
        add_case({point(table_.row(row)), inwards_ * table_.row(row)[rule_.column]});
    }

    void add_example(const Example& example) {
        const Range range = example.box[rule_.column];
        const std::int64_t outer = inwards_ * end_of(range, rule_.end);
        const std::int64_t wanted =
            example.wanted ? inwards_ * end_of((*example.wanted)[rule_.column], rule_.end)
                           : outer + range.high - range.low + 1;
        if (wanted > outer) {
            add_case({example.box, outer, wanted});
        }
    }

    void add_case(Case added) {
        added.sum = inwards_ * (rule_.bound_in(added.box) - rule_.constant);
        cases_.push_back(std::move(added));
    }

    void replace(BoundTerm& term, const BoundTerm& changed) {
        if (term.weight != changed.weight ||
            (term.weight != 0 && term.parameter != changed.parameter)) {
            for (Case& each : cases_) {
                const std::int64_t bound = end_of(each.box[term.column], term.end);
                each.sum += inwards_ * (changed.at(bound) - term.at(bound));
            }
        }
        term = changed;
    }

    /// Makes the rule that of these genes.
    std::int64_t error_of(const Genes& genes) {
        auto gene = genes.begin();
        for (BoundTerm& term : rule_.terms) {
            BoundTerm changed = term;
            changed.weight = term.monotone_sign(rule_.end) * *gene++;
            if (term.form == Template::steps) {
                changed.parameter = table_.hull()[term.column].low + *gene++;
            }
            replace(term, changed);
        }
        std::int64_t constant = INT64_MAX;
        for (const Case& each : cases_) {
            constant = each.wanted ? constant : std::min(constant, each.outer - each.sum);
        }
        rule_.constant = inwards_ * constant;
        std::int64_t error = 0;
        for (const Case& each : cases_) {
            if (each.wanted) {
                error += *each.wanted - std::clamp(constant + each.sum, each.outer, *each.wanted);
            }
        }
        return error;
    }

    /// Adds those that the rule misses by most. False if it keeps all.
    bool add_lost_rows(std::size_t most) {
        std::vector<std::pair<std::int64_t, std::size_t>> lost;
        for (std::size_t i = 0; i < table_.size(); ++i) {
            const Tuple row = table_.row(i);
            std::int64_t bound = rule_.constant;
            for (const BoundTerm& term : rule_.terms) {
                bound += term.at(row[term.column]);
            }
            if (const std::int64_t room = inwards_ * (row[rule_.column] - bound); room < 0) {
                lost.emplace_back(room, i);
            }
        }
        std::ranges::sort(lost);
        for (const auto& each : std::span(lost).first(std::min(most, lost.size()))) {
            add_row(each.second);
        }
        return !lost.empty();
    }

    void drop_idle_terms(Genes& genes) {
        std::int64_t error = error_of(genes);
        for (std::size_t i = 0; i < genes.size(); i += genes.size() / rule_.terms.size()) {
            const std::int64_t weight = std::exchange(genes[i], 0);
            const std::int64_t without = error_of(genes);
            genes[i] = without <= error ? 0 : weight;
            error = std::min(error, without);
        }
    }

    const NumberTable& table_;
    BoundsRule rule_;
    std::int64_t inwards_;
    std::int64_t error_ = 0;
    /// A weight for each term, and after that of a step its threshold.
    Genes first_genes_;
    Genes limits_;
    std::vector<Case> cases_;
};

} // namespace

FittedRule fit_rule(const NumberTable& table, std::span<const Example> examples, std::size_t column,
                    End end, Template form, std::mt19937_64& random) {
    return Fit(table, examples, {column, end}, form).run(random);
}

} // namespace cptrace::rules
