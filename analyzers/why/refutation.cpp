#include <cptrace/analyzers/why/refutation.hpp>

#include <algorithm>

namespace cptrace {

RangeSet Refutation::values(Term term) const {
    return is_assumed(term) ? assumed_.gone : unassumed_values(term);
}

RangeSet Refutation::unassumed_values(Term term) const {
    return term.is_constant() ? RangeSet{{term.value, term.value}}
                              : domains_.now[number(term.variable)].values;
}

RangeSet Refutation::declared(Term term) const {
    return is_given(term) ? values(term) : domains_.catalog.find(term.variable)->domain.values;
}

RangeSet Refutation::at_root(Term term) const {
    RangeSet result = values(term);
    if (!is_given(term)) {
        result.add(domains_.at_root[number(term.variable)].values.ranges());
    }
    return result;
}

std::size_t Refutation::recency(Term term) const {
    return is_given(term) ? 0 : domains_.changed_at[number(term.variable)];
}

void Refutation::lacks(Term term, const RangeSet& values) {
    if (!is_assumed(term)) {
        had_lost(term, values);
    }
}

void Refutation::had_lost(Term term, const RangeSet& values) {
    if (term.is_constant()) {
        return;
    }
    RangeSet gone = domains_.catalog.find(term.variable)->domain.values & values;
    if (gone.empty()) {
        return;
    }
    if (!premises.empty() && premises.back().variable == term.variable) {
        premises.back().gone.add(gone.ranges());
    } else {
        premises.push_back({term.variable, std::move(gone)});
    }
}

bool has_form(std::span<const Argument> arguments, std::string_view form) {
    constexpr std::string_view letters = "tas?";
    return std::equal(arguments.begin(), arguments.end(), form.begin(), form.end(),
                      [&](const Argument& argument, char letter) {
                          return letters[number(argument.kind)] == letter;
                      });
}

} // namespace cptrace
