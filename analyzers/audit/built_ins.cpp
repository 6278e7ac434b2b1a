// FlatZinc's built-in constraints on integers and Booleans.
#include <cptrace/analyzers/audit/definitions.hpp>

#include <algorithm>

namespace cptrace::audit {
namespace {

using Compare = Truth (*)(Hull, Hull);

Truth differs(Hull a, Hull b) {
    return !same(a, b);
}
Truth below(Hull a, Hull b) {
    return !at_most(b, a);
}
Truth at_least(Hull a, Hull b) {
    return at_most(b, a);
}
Truth above(Hull a, Hull b) {
    return below(b, a);
}

template <Compare How>
Test comparison(const Operands& in) {
    return [x = in.term(0), y = in.term(1)](const Box& box) { return How(box(x), box(y)); };
}

template <bool Equal>
Test equality(const Operands& in) {
    return [x = in.term(0), y = in.term(1)](const Box& box) {
        return Equal ? box.equal(x, y) : !box.equal(x, y);
    };
}

template <Compare How>
Test weighted_sum(const Operands& in) {
    return [weights = in.array(0), terms = in.array(1), total = in.term(2)](const Box& box) {
        if (box.known_sum) {
            return How(*box.known_sum, box(total));
        }
        // Most sums are far from overflow, and need none of the checks of a Hull.
        Hull small;
        Hull large;
        for (std::size_t i = 0; i < terms.size(); ++i) {
            const std::int64_t weight = weights[i].value;
            const Hull term = box(terms[i]);
            if (weight >= INT32_MIN && weight <= INT32_MAX) {
                small.low += weight * (weight > 0 ? term.low : term.high);
                small.high += weight * (weight > 0 ? term.high : term.low);
            } else {
                large = large + Hull(weight) * term;
            }
        }
        return How(small + large, box(total));
    };
}

Hull greater_of(Hull a, Hull b) {
    return {std::max(a.low, b.low), std::max(a.high, b.high)};
}
Hull lesser_of(Hull a, Hull b) {
    return {std::min(a.low, b.low), std::min(a.high, b.high)};
}
Hull size_of(Hull a) {
    return greater_of(greater_of(a, 0 - a), 0);
}

template <Hull (*Function)(Hull, Hull)>
Test operation(const Operands& in) {
    return [x = in.term(0), y = in.term(1), z = in.term(2)](const Box& box) {
        return same(Function(box(x), box(y)), box(z));
    };
}

template <Hull (*Function)(Hull, Hull)>
Test folded(const Operands& in) {
    return [result = in.term(0), terms = in.array(1)](const Box& box) {
        if (terms.empty()) {
            return Truth::no;
        }
        Hull value = box(terms.front());
        for (const Term term : terms) {
            value = Function(value, box(term));
        }
        return same(value, box(result));
    };
}

Test absolute(const Operands& in) {
    return
        [x = in.term(0), y = in.term(1)](const Box& box) { return same(size_of(box(x)), box(y)); };
}

/// Both round towards 0, as C++ does.
template <bool Remainder>
Test division(const Operands& in) {
    return [x = in.term(0), y = in.term(1), z = in.term(2)](const Box& box) {
        const Hull dividend = box(x);
        const Wide divisor = box(y).low;
        if (!box(y).is_single() || divisor == 0) {
            return truth(box(y).is_single(), false) & at_most(size_of(box(z)), size_of(dividend));
        }
        const Hull quotient = divisor > 0 ? Hull{dividend.low / divisor, dividend.high / divisor}
                                          : Hull{dividend.high / divisor, dividend.low / divisor};
        return Remainder ? same(dividend - quotient * divisor, box(z)) &
                               below(size_of(box(z)), size_of(divisor))
                         : same(quotient, box(z));
    };
}

/// A negative exponent gives 1 div x^-y.
Test exponentiation(const Operands& in) {
    return [x = in.term(0), y = in.term(1), z = in.term(2)](const Box& box) {
        const Hull base = box(x);
        const Hull exponent = box(y);
        if (!exponent.is_single() || (exponent.low < 0 && !base.is_single())) {
            return Truth::maybe;
        }
        const Hull raised = power(base, static_cast<std::uint64_t>(size_of(exponent).low));
        if (exponent.low < 0) {
            return truth(base.low != 0) & same(size_of(base).low == 1 ? raised : 0, box(z));
        }
        // The power of one value is a range only if it is beyond all integers.
        return base.is_single() && !raised.is_single() ? Truth::no : same(raised, box(z));
    };
}

/// The array's indices count from `first`.
Truth is_element(const Box& box, Term index, Wide first, std::span<const Term> array, Term result) {
    const Hull indices = box(index) - first;
    bool never = true;
    bool always = indices.low >= 0 && indices.high < std::ssize(array);
    for (Wide i = std::max<Wide>(indices.low, 0);
         i <= std::min<Wide>(indices.high, std::ssize(array) - 1) && (never || always); ++i) {
        if (box.is(index, first + i) != Truth::no) {
            const Truth equal = box.equal(array[static_cast<std::size_t>(i)], result);
            never &= equal == Truth::no;
            always &= equal == Truth::yes;
        }
    }
    return truth(never, always);
}

Test element(const Operands& in) {
    const bool has_offset = in.arguments.size() == 4;
    return [index = in.term(0), first = has_offset ? in.term(1).value : 1,
            array = in.array(has_offset ? 2 : 1), result = in.term(has_offset ? 3 : 2)](
               const Box& box) { return is_element(box, index, first, array, result); };
}

Test matrix_element(const Operands& in) {
    const RangeSet& rows = in.set(3);
    const RangeSet& columns = in.set(4);
    if (rows.ranges().size() != 1 || columns.ranges().size() != 1 ||
        rows.size() > in.array(2).size() ||
        Wide{rows.size()} * columns.size() != in.array(2).size()) {
        return nullptr;
    }
    return [row = in.term(0), column = in.term(1), cells = in.array(2), rows, columns,
            result = in.term(5)](const Box& box) {
        bool never = true;
        bool always = box.within(row, rows) == Truth::yes;
        for (Wide i = std::max<Wide>(box(row).low, rows.min());
             i <= std::min<Wide>(box(row).high, rows.max()) && (never || always); ++i) {
            if (box.is(row, i) != Truth::no) {
                const auto start = static_cast<std::size_t>(i - rows.min()) * columns.size();
                const Truth found =
                    is_element(box, column, columns.min(),
                               std::span(cells).subspan(start, columns.size()), result);
                never &= found == Truth::no;
                always &= found == Truth::yes;
            }
        }
        return truth(never, always);
    };
}

Test membership(const Operands& in) {
    return [x = in.term(0), set = in.set(1)](const Box& box) { return box.within(x, set); };
}

/// Whether one of these terms has the value.
Truth any_is(const Box& box, std::span<const Term> terms, int value) {
    Truth any = Truth::no;
    for (const Term term : terms) {
        any = any | box.is(term, value);
    }
    return any;
}

template <bool All>
Test connective(const Operands& in) {
    const bool of_array = in.arguments.size() == 1;
    return [terms = of_array ? in.array(0) : std::vector{in.term(0), in.term(1)}](const Box& box) {
        return All ? !any_is(box, terms, 0) : any_is(box, terms, 1);
    };
}

Test clause(const Operands& in) {
    return [positive = in.array(0), negative = in.array(1)](const Box& box) {
        return any_is(box, positive, 1) | any_is(box, negative, 0);
    };
}

Test parity(const Operands& in) {
    return [terms = in.array(0)](const Box& box) {
        Hull count;
        for (const Term term : terms) {
            count = count + box(term);
        }
        return count.is_single() ? truth(count.low % 2 == 1) : Truth::maybe;
    };
}

} // namespace

void add_built_ins(Meanings& meanings) {
    for (const std::string type : {"int", "bool"}) {
        meanings.insert({{type + "_eq", {"tt", equality<true>}},
                         {type + "_ne", {"tt", equality<false>}},
                         {type + "_le", {"tt", comparison<at_most>}},
                         {type + "_lt", {"tt", comparison<below>}},
                         {type + "_ge", {"tt", comparison<at_least>}},
                         {type + "_gt", {"tt", comparison<above>}},
                         {type + "_lin_eq", {"cAt", weighted_sum<same>}},
                         {type + "_lin_ne", {"cAt", weighted_sum<differs>}},
                         {type + "_lin_le", {"cAt", weighted_sum<at_most>}},
                         {type + "_lin_lt", {"cAt", weighted_sum<below>}},
                         {type + "_lin_ge", {"cAt", weighted_sum<at_least>}},
                         {type + "_lin_gt", {"cAt", weighted_sum<above>}},
                         {type + "_element", {"tkat", element}},
                         {type + "_element2d", {"ttasst", matrix_element}},
                         {"array_" + type + "_element", {"tat", element}},
                         {"array_var_" + type + "_element", {"tat", element}}});
    }
    meanings.insert({{"int_plus", {"ttt", operation<(operator+)>}},
                     {"int_minus", {"ttt", operation<(operator-)>}},
                     {"int_times", {"ttt", operation<(operator*)>}},
                     {"int_max", {"ttt", operation<greater_of>}},
                     {"int_min", {"ttt", operation<lesser_of>}},
                     {"array_int_maximum", {"ta", folded<greater_of>}},
                     {"array_int_minimum", {"ta", folded<lesser_of>}},
                     {"int_div", {"ttt", division<false>}},
                     {"int_mod", {"ttt", division<true>}},
                     {"int_pow", {"ttt", exponentiation}},
                     {"int_pow_fixed", {"ttt", exponentiation}},
                     {"int_abs", {"tt", absolute}},
                     {"set_in", {"ts", membership}},
                     {"bool2int", {"tt", equality<true>}},
                     {"bool_not", {"tt", equality<false>}},
                     {"bool_xor", {"tt", equality<false>}},
                     {"bool_and", {"tt", connective<true>}},
                     {"bool_or", {"tt", connective<false>}},
                     {"array_bool_and", {"a", connective<true>}},
                     {"array_bool_or", {"a", connective<false>}},
                     {"array_bool_xor", {"a", parity}},
                     {"bool_clause", {"aa", clause}}});
}

} // namespace cptrace::audit
