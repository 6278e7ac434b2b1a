// Refutes a linear relation: by the bounds of its terms, by their values, or by their holes.
#include <cptrace/analyzers/why/linear_form.hpp>
#include <cptrace/analyzers/why/refutation.hpp>

#include <algorithm>

namespace cptrace {
namespace {

using Comparison = LinearForm::Comparison;
using Summand = LinearForm::Summand;

RangeSet between(Wide low, Wide high) {
    if (low > INT64_MAX || high < INT64_MIN) {
        return {};
    }
    return {{static_cast<std::int64_t>(std::max<Wide>(low, INT64_MIN)),
             static_cast<std::int64_t>(std::min<Wide>(high, INT64_MAX))}};
}

/// The least that a summand adds, if its term has one of these values.
Wide least(const Summand& summand, const RangeSet& values) {
    return Wide{summand.weight} * (summand.weight > 0 ? values.min() : values.max());
}

/// The values with which a summand adds at least this, which is a multiple of its weight.
RangeSet adding(const Summand& summand, Wide amount) {
    const Wide value = amount / summand.weight;
    return summand.weight > 0 ? between(value, INT64_MAX) : between(INT64_MIN, value);
}

/// The sum is too large. Where it is so with room to spare, the latest changes are not needed.
bool exceeds(Refutation& refutation, const LinearForm& form) {
    std::vector<std::pair<Summand, Wide>> amounts;
    Wide spare = -form.bound - 1;
    for (const Summand& summand : form.summands) {
        spare +=
            amounts.emplace_back(summand, least(summand, refutation.values(summand.term))).second;
    }
    if (spare < 0) {
        return false;
    }
    std::stable_sort(amounts.begin(), amounts.end(), [&](const auto& a, const auto& b) {
        return refutation.recency(a.first.term) > refutation.recency(b.first.term);
    });
    for (const auto earlier : {&Refutation::at_root, &Refutation::declared}) {
        for (auto& [summand, amount] : amounts) {
            const Wide cost = amount - least(summand, (refutation.*earlier)(summand.term));
            if (cost > 0 && cost <= spare) {
                spare -= cost;
                amount -= cost;
            }
        }
    }
    for (auto& [summand, amount] : amounts) {
        const Wide gained = amount - least(summand, refutation.declared(summand.term));
        const Wide cost = std::clamp<Wide>(gained, 0, spare) / summand.weight * summand.weight;
        spare -= cost;
        amount -= cost;
    }
    std::ranges::reverse(amounts);
    for (const auto& [summand, amount] : amounts) {
        refutation.within(summand.term, adding(summand, amount));
        if (refutation.is_assumed(summand.term)) {
            refutation.also_refuted = adding(summand, amount);
        }
    }
    return true;
}

/// Every term is fixed, and the sum is the bound.
bool hits(Refutation& refutation, const LinearForm& form) {
    Wide sum = 0;
    for (const Summand& summand : form.summands) {
        const RangeSet values = refutation.values(summand.term);
        if (!values.is_single()) {
            return false;
        }
        sum += least(summand, values);
        refutation.within(summand.term, values);
    }
    return sum == form.bound;
}

/// For an equation of one or two terms with weights of 1 or -1: one lacks what the other needs.
/// Unless `freely`, the other must be assumed or fixed.
bool misses(Refutation& refutation, const LinearForm& form, bool freely) {
    const auto is_unit = [](const Summand& each) { return each.weight == 1 || each.weight == -1; };
    if (form.summands.empty() || form.summands.size() > 2 ||
        !std::all_of(form.summands.begin(), form.summands.end(), is_unit)) {
        return false;
    }
    Summand lacking = form.summands[0];
    Summand other = form.summands.size() == 2 ? form.summands[1] : Summand{};
    const auto rank = [&](const Summand& summand) {
        return refutation.is_given(summand.term) ? 0 : refutation.values(summand.term).size();
    };
    if (rank(lacking) < rank(other)) {
        std::swap(lacking, other);
    }
    const RangeSet values = refutation.values(other.term);
    RangeSet needed;
    for (const Range& range : values.ranges()) {
        const Wide low = (form.bound - Wide{other.weight} * range.low) * lacking.weight;
        const Wide high = (form.bound - Wide{other.weight} * range.high) * lacking.weight;
        needed.add(between(std::min(low, high), std::max(low, high)).ranges());
    }
    if ((!freely && rank(other) > 1) || refutation.values(lacking.term).overlaps(needed.ranges())) {
        return false;
    }
    refutation.within(other.term, values);
    refutation.lacks(lacking.term, needed);
    return true;
}

bool refute_relation(Refutation& refutation, const LinearForm& form) {
    if (form.comparison != Comparison::equal) {
        return (form.comparison == Comparison::at_most ? exceeds : hits)(refutation, form);
    }
    return (!form.is_sum && misses(refutation, form, false)) || exceeds(refutation, form) ||
           exceeds(refutation, form.mirrored()) ||
           ((!form.is_sum || refutation.inside_bounds()) && misses(refutation, form, true));
}

} // namespace

bool refute_order(Refutation& refutation, Term smaller, Term larger) {
    return exceeds(refutation, {{{1, smaller}, {-1, larger}}});
}

Refuter linear_refuter(std::string_view kind, const std::vector<Argument>& arguments) {
    std::optional<LinearForm> read = linear_form(kind, arguments);
    if (!read) {
        return {};
    }
    return [form = std::move(*read)](Refutation& refutation) {
        const RangeSet truth = refutation.values(form.condition);
        if (!truth.is_single() || (form.half && truth.min() == 0)) {
            return false;
        }
        refutation.within(form.condition, truth);
        return truth.min() == 0 ? refute_relation(refutation, form.negated())
                                : refute_relation(refutation, form);
    };
}

} // namespace cptrace
