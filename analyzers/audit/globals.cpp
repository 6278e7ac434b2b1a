// Global constraints, under the names that cptrace's solvers give them.
#include <cptrace/analyzers/audit/definitions.hpp>

#include <algorithm>
#include <set>

namespace cptrace::audit {
namespace {

using Terms = std::span<const Term>;

/// `test` for all pairs of positions below `count`.
template <class PairTest>
Truth each_pair(std::size_t count, const PairTest& test) {
    Truth all = Truth::yes;
    for (std::size_t i = 0; i < count && all != Truth::no; ++i) {
        for (std::size_t j = i + 1; j < count; ++j) {
            all = all & test(i, j);
        }
    }
    return all;
}

Truth are_different(const Box& box, Terms terms) {
    std::vector<Wide> taken;
    for (const Term term : terms) {
        if (box(term).is_single()) {
            taken.push_back(box(term).low);
        }
    }
    std::ranges::sort(taken);
    return truth(std::ranges::adjacent_find(taken) != taken.end(),
                 taken.size() == terms.size() || terms.size() < 2);
}

Test all_different(const Operands& in) {
    return [terms = in.array(0)](const Box& box) { return are_different(box, terms); };
}

template <int Direction>
Test monotone(const Operands& in) {
    return [terms = in.array(0)](const Box& box) {
        Truth all = Truth::yes;
        for (std::size_t i = 1; i < terms.size(); ++i) {
            all = all & at_most(0, Direction * (box(terms[i]) - box(terms[i - 1])));
        }
        return all;
    };
}

template <bool Strict>
Test lexicographic(const Operands& in) {
    return [x = in.array(0), y = in.array(1)](const Box& box) {
        Truth rest = truth(Strict ? x.size() < y.size() : x.size() <= y.size());
        for (std::size_t i = std::min(x.size(), y.size()); i-- > 0;) {
            rest = (!at_most(box(y[i]), box(x[i]))) | (at_most(box(x[i]), box(y[i])) & rest);
        }
        return rest;
    };
}

Hull occurrences(const Box& box, Terms terms, Term value) {
    Hull count;
    for (const Term term : terms) {
        count = count + counted(box.equal(term, value));
    }
    return count;
}

Test count(const Operands& in) {
    return [terms = in.array(0), value = in.term(1), total = in.term(2)](const Box& box) {
        return same(occurrences(box, terms, value), box(total));
    };
}

template <int Direction>
Test count_limit(const Operands& in) {
    return [limit = in.term(0), terms = in.array(1), value = in.term(2)](const Box& box) {
        return at_most(0, Direction * (occurrences(box, terms, value) - box(limit)));
    };
}

template <bool Closed>
Test cardinality(const Operands& in) {
    if (in.array(1).size() != in.array(2).size()) {
        return nullptr;
    }
    std::vector<Range> covered;
    for (const Term value : in.array(1)) {
        covered.push_back({value.value, value.value});
    }
    return [terms = in.array(0), cover = in.array(1), counts = in.array(2),
            allowed = RangeSet(covered)](const Box& box) {
        Truth all = Truth::yes;
        for (std::size_t i = 0; i < cover.size(); ++i) {
            all = all & same(occurrences(box, terms, cover[i]), box(counts[i]));
        }
        for (const Term term : Closed ? Terms(terms) : Terms()) {
            all = all & box.within(term, allowed);
        }
        return all;
    };
}

/// The rows of a matrix of constants that is written out as one array. Null if it is ragged.
template <class RowsTest>
Test on_rows(const Operands& in, std::size_t width, RowsTest test) {
    if (width == 0 || in.array(1).size() % width != 0) {
        return nullptr;
    }
    std::vector<std::vector<std::int64_t>> rows(in.array(1).size() / width);
    for (std::size_t i = 0; i < in.array(1).size(); ++i) {
        rows[i / width].push_back(in.array(1)[i].value);
    }
    return [terms = in.array(0), rows = std::move(rows), test](const Box& box) {
        return test(box, terms, rows);
    };
}

Test table(const Operands& in) {
    return on_rows(in, in.array(0).size(), [](const Box& box, Terms terms, const auto& rows) {
        for (const std::vector<std::int64_t>& row : rows) {
            Truth matches = Truth::yes;
            for (std::size_t i = 0; i < terms.size() && matches != Truth::no; ++i) {
                matches = matches & box.is(terms[i], row[i]);
            }
            if (matches != Truth::no) {
                return matches;
            }
        }
        return Truth::no;
    });
}

/// A row has a coefficient, and an exponent for each variable.
template <bool Equation, bool Holds>
Test polynomial(const Operands& in) {
    return on_rows(in, in.array(0).size() + 1, [](const Box& box, Terms terms, const auto& rows) {
        Hull sum;
        for (const std::vector<std::int64_t>& row : rows) {
            Hull monomial = row[0];
            for (std::size_t i = 0; i < terms.size(); ++i) {
                monomial = row[i + 1] == 0 ? monomial : monomial * power(box(terms[i]), row[i + 1]);
            }
            sum = sum + monomial;
        }
        const Truth result = Equation ? same(sum, 0) : at_most(sum, 0);
        return Holds ? result : !result;
    });
}

/// A row has a branch, a coefficient for each variable, and the most that the sum may be.
Test disjunction(const Operands& in) {
    return on_rows(in, in.array(0).size() + 2, [](const Box& box, Terms terms, const auto& rows) {
        std::map<std::int64_t, Truth> branches;
        for (const std::vector<std::int64_t>& row : rows) {
            Hull sum;
            for (std::size_t i = 0; i < terms.size(); ++i) {
                sum = sum + row[i + 1] * box(terms[i]);
            }
            Truth& branch = branches.try_emplace(row.front(), Truth::yes).first->second;
            branch = branch & at_most(sum, row.back());
        }
        Truth any = Truth::no;
        for (const auto& branch : branches) {
            any = any | branch.second;
        }
        return any;
    });
}

Truth apart(const Box& box, Terms start, Terms length, std::size_t i, std::size_t j) {
    return at_most(box(start[i]) + box(length[i]), box(start[j])) |
           at_most(box(start[j]) + box(length[j]), box(start[i]));
}

Test one_at_a_time(const Operands& in) {
    return [start = in.array(0), duration = in.array(1)](const Box& box) {
        return each_pair(start.size(), [&](std::size_t i, std::size_t j) {
            return apart(box, start, duration, i, j);
        });
    };
}

Test rectangles(const Operands& in) {
    return [x = in.array(0), width = in.array(1), y = in.array(2),
            height = in.array(3)](const Box& box) {
        return each_pair(x.size(), [&](std::size_t i, std::size_t j) {
            return apart(box, x, width, i, j) | apart(box, y, height, i, j);
        });
    };
}

/// The load is at its highest when some task starts.
Test cumulative(const Operands& in) {
    return [start = in.array(0), duration = in.array(1), usage = in.array(2),
            capacity = in.term(3)](const Box& box) {
        Truth all = at_most(0, box(capacity));
        for (std::size_t i = 0; i < start.size() && all != Truth::no; ++i) {
            const Hull now = box(start[i]);
            Hull load;
            for (std::size_t j = 0; j < start.size(); ++j) {
                const Truth running = i == j ? at_most(1, box(duration[j]))
                                             : at_most(box(start[j]), now) &
                                                   !at_most(box(start[j]) + box(duration[j]), now);
                load = running == Truth::no ? load : load + counted(running) * box(usage[j]);
            }
            all = all & at_most(load, box(capacity)) & at_most(0, box(duration[i])) &
                  at_most(0, box(usage[i]));
        }
        return all;
    };
}

Test regular(const Operands& in) {
    const std::int64_t states = in.term(1).value;
    const std::int64_t symbols = in.term(2).value;
    if (Wide{states} * symbols != std::ssize(in.array(3))) {
        return nullptr;
    }
    return [word = in.array(0), states, symbols, next = in.array(3), start = in.term(4).value,
            accepting = in.set(5)](const Box& box) {
        std::set<std::int64_t> reached{start};
        for (const Term letter : word) {
            std::set<std::int64_t> after;
            const Wide last = std::min<Wide>(box(letter).high, symbols);
            for (Wide symbol = std::max<Wide>(box(letter).low, 1); symbol <= last; ++symbol) {
                for (const std::int64_t state : reached) {
                    if (state >= 1 && state <= states && box.is(letter, symbol) != Truth::no) {
                        after.insert(next[(state - 1) * symbols + symbol - 1].value);
                    }
                }
            }
            reached = std::move(after);
        }
        return truth(std::ranges::none_of(
                         reached, [&](std::int64_t end) { return accepting.contains(end); }),
                     box.is_tuple());
    };
}

/// Follows the successors that are known from node `from`. Says `no` at a short cycle.
Truth tour_from(const Box& box, Terms next, Wide offset, std::size_t from) {
    std::size_t node = from;
    for (std::size_t steps = 1; steps <= next.size() && box(next[node]).is_single(); ++steps) {
        node = static_cast<std::size_t>(box(next[node]).low - offset);
        if (node == from) {
            return truth(steps == next.size());
        }
    }
    return Truth::maybe;
}

Test circuit(const Operands& in) {
    return [offset = in.term(0).value, next = in.array(1)](const Box& box) {
        Truth all = are_different(box, next);
        for (const Term term : next) {
            all = all & at_most(offset, box(term)) &
                  at_most(box(term) - offset, std::ssize(next) - 1);
        }
        for (std::size_t from = 0; from < next.size() && all != Truth::no; ++from) {
            all = all & tour_from(box, next, offset, from);
        }
        return all;
    };
}

/// The values of each array count from its offset.
Test inverse(const Operands& in) {
    return [f = in.array(0), f_offset = in.term(1).value, g = in.array(2),
            g_offset = in.term(3).value](const Box& box) {
        const auto undoes = [&](Terms there, Wide offset, Terms back, Wide back_offset) {
            Truth all = Truth::yes;
            for (std::size_t i = 0; i < there.size() && all != Truth::no; ++i) {
                const Hull j = box(there[i]) - offset;
                all = all & at_most(0, j) & at_most(j, std::ssize(back) - 1);
                all = all & (all != Truth::no && j.is_single()
                                 ? box.is(back[static_cast<std::size_t>(j.low)], back_offset + i)
                                 : Truth::maybe);
            }
            return all;
        };
        return undoes(f, f_offset, g, g_offset) & undoes(g, g_offset, f, f_offset);
    };
}

} // namespace

void add_globals(Meanings& meanings) {
    for (const std::string type : {"int", "bool"}) {
        meanings.insert({{"table_" + type, {"ac", table}},
                         {"increasing_" + type, {"a", monotone<1>}},
                         {"decreasing_" + type, {"a", monotone<-1>}},
                         {"array_" + type + "_lt", {"aa", lexicographic<true>}},
                         {"array_" + type + "_lq", {"aa", lexicographic<false>}}});
    }
    meanings.insert({{"all_different_int", {"a", all_different}},
                     {"count", {"att", count}},
                     {"at_least_int", {"kak", count_limit<1>}},
                     {"at_most_int", {"kak", count_limit<-1>}},
                     {"global_cardinality", {"aca", cardinality<false>}},
                     {"global_cardinality_closed", {"aca", cardinality<true>}},
                     {"table_by_rows", {"ac", table}},
                     {"table_by_sweep", {"ac", table}},
                     {"table_by_rules", {"ac", table}},
                     {"learned_table", {"acc", table}},
                     {"polynomial_eq", {"ac", polynomial<true, true>}},
                     {"polynomial_ne", {"ac", polynomial<true, false>}},
                     {"polynomial_le", {"ac", polynomial<false, true>}},
                     {"linear_disjunction", {"ac", disjunction}},
                     {"schedule_unary", {"aA", one_at_a_time}},
                     {"nooverlap", {"aAAA", rectangles}},
                     {"cumulatives", {"aAAt", cumulative}},
                     {"regular", {"akkcks", regular}},
                     {"circuit", {"ka", circuit}},
                     {"inverse_offsets", {"akAk", inverse}}});
}

} // namespace cptrace::audit
