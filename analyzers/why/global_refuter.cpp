// Refutes alldifferent, element, table, minimum, maximum and membership of a fixed set.
#include <cptrace/analyzers/why/refutation.hpp>

#include <algorithm>
#include <map>
#include <utility>

namespace cptrace {
namespace {

using Terms = std::vector<Term>;

RangeSet only(std::int64_t value) {
    return {{value, value}};
}

/// Each fixed term takes its value from the others, which may fix those in turn.
class TakenValues {
public:
    TakenValues(Refutation& refutation, const Terms& terms)
        : refutation_(refutation), terms_(terms), explained_(terms.size()) {
        for (const Term term : terms) {
            left_.push_back(refutation.unassumed_values(term));
        }
        taken_from_.resize(terms.size());
    }

    bool refute() {
        std::vector<std::size_t> fixed;
        for (std::size_t i = 0; i < terms_.size(); ++i) {
            if (left_[i].is_single()) {
                fixed.push_back(i);
            }
        }
        for (std::size_t next = 0; next < fixed.size(); ++next) {
            const std::size_t taker = fixed[next];
            const std::int64_t value = left_[taker].min();
            for (std::size_t i = 0; i < terms_.size(); ++i) {
                if (i == taker || !left_[i].contains(value)) {
                    continue;
                }
                left_[i].subtract(only(value).ranges());
                taken_from_[i].emplace(value, taker);
                if (concludes(i)) {
                    return true;
                }
                if (left_[i].is_single()) {
                    fixed.push_back(i);
                }
            }
        }
        return false;
    }

private:
    bool concludes(std::size_t i) {
        std::vector<std::size_t> pending;
        if (refutation_.is_assumed(terms_[i]) &&
            !left_[i].overlaps(refutation_.values(terms_[i]).ranges())) {
            for (const auto& [value, taker] : taken_from_[i]) {
                if (refutation_.values(terms_[i]).contains(value)) {
                    pending.push_back(taker);
                }
            }
        } else if (left_[i].empty()) {
            pending.push_back(i);
        }
        for (std::size_t next = 0; next < pending.size(); ++next) {
            const std::size_t term = pending[next];
            if (std::exchange(explained_[term], 1) == 0) {
                refutation_.had_lost(terms_[term], ~refutation_.unassumed_values(terms_[term]));
                for (const auto& [value, taker] : taken_from_[term]) {
                    pending.push_back(taker);
                }
            }
        }
        return !pending.empty();
    }

    Refutation& refutation_;
    const Terms& terms_;
    std::vector<RangeSet> left_;
    /// By term: the values taken from it here, each with its taker.
    std::vector<std::map<std::int64_t, std::size_t>> taken_from_;
    std::vector<std::uint8_t> explained_;
};

/// No position is both open to the index, and able to equal the result.
bool refute_element(Refutation& refutation, Term index, std::int64_t first, const Terms& array,
                    Term result) {
    const RangeSet open = refutation.values(index);
    const RangeSet results = refutation.values(result);
    const RangeSet declared_results = refutation.declared(result);
    RangeSet closed;
    for (std::int64_t position = first; const Term element : array) {
        const RangeSet values = refutation.values(element);
        if (!refutation.declared(element).overlaps(declared_results.ranges())) {
            // It needs no premise.
        } else if (!open.contains(position)) {
            closed.add(only(position).ranges());
        } else if (values.overlaps(results.ranges())) {
            return false;
        } else if (!refutation.is_given(result) &&
                   (refutation.is_given(element) || values.size() <= results.size())) {
            refutation.within(element, values);
            refutation.lacks(result, values);
        } else {
            refutation.within(result, results);
            refutation.lacks(element, results);
        }
        ++position;
    }
    refutation.lacks(index, closed);
    return true;
}

/// Every row has a value that its column lacks. The column that changed earliest is blamed.
bool refute_table(Refutation& refutation, const Terms& columns, const Terms& cells) {
    struct Column {
        std::size_t position = 0;
        RangeSet values;
        RangeSet declared;
        RangeSet blamed;
    };
    std::vector<Column> order;
    for (const Term term : columns) {
        order.push_back({order.size(), refutation.values(term), refutation.declared(term)});
    }
    std::stable_sort(order.begin(), order.end(), [&](const Column& a, const Column& b) {
        return refutation.recency(columns[a.position]) < refutation.recency(columns[b.position]);
    });
    for (std::size_t row = 0; row < cells.size(); row += columns.size()) {
        const auto cell = [&](const Column& column) { return cells[row + column.position].value; };
        if (std::any_of(order.begin(), order.end(), [&](const Column& column) {
                return !column.declared.contains(cell(column)) ||
                       column.blamed.contains(cell(column));
            })) {
            continue;
        }
        const auto lacking = std::find_if(order.begin(), order.end(), [&](const Column& column) {
            return !column.values.contains(cell(column));
        });
        if (lacking == order.end()) {
            return false;
        }
        lacking->blamed.add(only(cell(*lacking)).ranges());
    }
    for (const Column& column : order) {
        refutation.lacks(columns[column.position], column.blamed);
    }
    return true;
}

/// One term goes beyond the result, or none reaches it.
bool refute_extreme(Refutation& refutation, bool maximum, Term result, Terms terms) {
    std::stable_sort(terms.begin(), terms.end(),
                     [&](Term a, Term b) { return refutation.recency(a) < refutation.recency(b); });
    for (const Term term : terms) {
        if (refute_order(refutation, maximum ? term : result, maximum ? result : term)) {
            return true;
        }
    }
    const RangeSet results = refutation.values(result);
    const RangeSet reaching{maximum ? Range{results.min(), INT64_MAX}
                                    : Range{INT64_MIN, results.max()}};
    refutation.within(result, reaching);
    return std::none_of(terms.begin(), terms.end(), [&](Term term) {
        refutation.lacks(term, reaching);
        return refutation.values(term).overlaps(reaching.ranges());
    });
}

bool refute_membership(Refutation& refutation, Term member, const RangeSet& set, Term condition) {
    const RangeSet truth = refutation.values(condition);
    const RangeSet allowed = truth.min() == 0 ? ~set : set;
    refutation.within(condition, truth);
    refutation.lacks(member, allowed);
    return truth.is_single() && !refutation.values(member).overlaps(allowed.ranges());
}

bool is_table(const std::vector<Argument>& arguments) {
    if (!has_form(arguments, "aa") || arguments[0].terms.empty()) {
        return false;
    }
    const Terms& cells = arguments[1].terms;
    return cells.size() % arguments[0].terms.size() == 0 &&
           std::all_of(cells.begin(), cells.end(), [](Term cell) { return cell.is_constant(); });
}

} // namespace

Refuter global_refuter(std::string_view kind, const std::vector<Argument>& arguments) {
    const auto is = [&](std::initializer_list<std::string_view> kinds, std::string_view form) {
        return std::count(kinds.begin(), kinds.end(), kind) > 0 && has_form(arguments, form);
    };
    const auto term = [&](std::size_t position) { return arguments[position].terms[0]; };
    using std::placeholders::_1;
    if (is({"all_different_int"}, "a")) {
        return [terms = arguments[0].terms](Refutation& refutation) {
            return TakenValues(refutation, terms).refute();
        };
    }
    if (is({"array_int_element", "array_var_int_element", "array_bool_element",
            "array_var_bool_element"},
           "tat")) {
        return std::bind(refute_element, _1, term(0), 1, arguments[1].terms, term(2));
    }
    if (is({"int_element", "bool_element"}, "ttat") && term(1).is_constant() &&
        std::abs(term(1).value / 2) < INT32_MAX) {
        return std::bind(refute_element, _1, term(0), term(1).value, arguments[2].terms, term(3));
    }
    if ((kind == "table_int" || kind == "table_bool") && is_table(arguments)) {
        return std::bind(refute_table, _1, arguments[0].terms, arguments[1].terms);
    }
    if (is({"array_int_maximum", "array_int_minimum"}, "ta")) {
        return std::bind(refute_extreme, _1, kind.ends_with("maximum"), term(0),
                         arguments[1].terms);
    }
    if (is({"int_max", "int_min"}, "ttt")) {
        return std::bind(refute_extreme, _1, kind == "int_max", term(2), Terms{term(0), term(1)});
    }
    if (is({"set_in"}, "ts") || is({"set_in_reif"}, "tst")) {
        const Term condition = arguments.size() == 3 ? term(2) : Term{.value = 1};
        return std::bind(refute_membership, _1, term(0), arguments[1].set, condition);
    }
    return {};
}

} // namespace cptrace
