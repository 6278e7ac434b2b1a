#include <cptrace/solvers/gecode/workarounds.hpp>

#include <cptrace/solvers/gecode/later_constraints.hpp>

#include <gecode/flatzinc/registry.hh>
#include <gecode/minimodel.hh>

#include <numeric>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace cptrace::gecode {
namespace {

using Gecode::BoolVar;
using Gecode::BoolVarArgs;
using Gecode::IntVarArgs;
using Gecode::FlatZinc::ConExpr;
using Node = Gecode::FlatZinc::AST::Node;

/// Returns the reason if it has posted the constraint, and else nothing.
using Workaround = std::string_view (*)(ModelSpace&, const ConExpr&);

constexpr bool before_6_4 = GECODE_VERSION_NUMBER < 600400;

std::span<Node* const> nodes_in(const ConExpr& expression, int argument) {
    Node* const& node = expression.args->a[static_cast<std::size_t>(argument)];
    return node->isArray() ? std::span<Node* const>(node->getArray()->a) : std::span(&node, 1);
}

// Repeated variables

/// Null for a constant, or a variable that is fixed.
const void* open_variable(ModelSpace& space, Node* node) {
    if (node->isIntVar() && !space.iv[node->getIntVar()].assigned()) {
        return space.iv[node->getIntVar()].varimp();
    }
    return node->isBoolVar() && space.bv[node->getBoolVar()].none()
               ? space.bv[node->getBoolVar()].varimp()
               : nullptr;
}

/// The nodes of these arguments whose variable has stood in them before.
std::vector<Node*> repeats_in(ModelSpace& space, const ConExpr& expression,
                              std::initializer_list<int> arguments) {
    std::vector<Node*> repeats;
    std::unordered_set<const void*> seen;
    for (const int argument : arguments) {
        for (Node* const node : nodes_in(expression, argument)) {
            if (const void* variable = open_variable(space, node);
                variable != nullptr && !seen.insert(variable).second) {
                repeats.push_back(node);
            }
        }
    }
    return repeats;
}

/// Posts with an equal variable in place of each repeat. The registry finds variables in the
/// space's arrays, so these hold just the constraint's own meanwhile.
std::string_view post_with_copies(ModelSpace& space, const ConExpr& expression,
                                  const std::vector<Node*>& repeats) {
    if (repeats.empty()) {
        return {};
    }
    const std::unordered_set<Node*> copied(repeats.begin(), repeats.end());
    IntVarArgs integers;
    BoolVarArgs booleans;
    const auto renumber = [&](Node* node, auto& list, auto variable) {
        std::decay_t<decltype(list)> pair{variable, variable};
        if (copied.contains(node)) {
            unshare(space, pair, Gecode::IPL_DOM);
        }
        static_cast<Gecode::FlatZinc::AST::Var*>(node)->i = list.size();
        list << pair[pair[0].varimp() == variable.varimp() ? 1 : 0];
    };
    for (int argument = 0; argument < expression.size(); ++argument) {
        for (Node* const node : nodes_in(expression, argument)) {
            if (node->isIntVar()) {
                renumber(node, integers, space.iv[node->getIntVar()]);
            } else if (node->isBoolVar()) {
                renumber(node, booleans, space.bv[node->getBoolVar()]);
            }
        }
    }
    const auto all_integers = std::exchange(space.iv, Gecode::IntVarArray(space, integers));
    const auto all_booleans = std::exchange(space.bv, Gecode::BoolVarArray(space, booleans));
    Gecode::FlatZinc::registry().post(space, expression);
    space.iv = all_integers;
    space.bv = all_booleans;
    return "repeated-variable";
}

template <int... Arguments>
std::string_view unshared(ModelSpace& space, const ConExpr& expression) {
    return post_with_copies(space, expression, repeats_in(space, expression, {Arguments...}));
}

/// Only the index must not be among the values.
std::string_view unshared_index(ModelSpace& space, const ConExpr& expression) {
    std::vector<Node*> repeats = repeats_in(space, expression, {0, 2});
    std::erase_if(repeats, [&](const Node* node) { return node != expression[2]; });
    return post_with_copies(space, expression, repeats);
}

/// Rectangles of fixed sizes also get a resource for each axis, which refuses a shared start.
std::string_view unshared_corners(ModelSpace& space, const ConExpr& expression) {
    for (const int sizes : {1, 3}) {
        for (Node* const node : nodes_in(expression, sizes)) {
            if (open_variable(space, node) != nullptr) {
                return {};
            }
        }
    }
    std::vector<Node*> repeats = repeats_in(space, expression, {0});
    std::ranges::copy(repeats_in(space, expression, {2}), std::back_inserter(repeats));
    return post_with_copies(space, expression, repeats);
}

/// A table cannot accept a wrong row once those on which a variable's columns differ are gone.
std::string_view without_impossible_rows(ModelSpace& space, const ConExpr& expression) {
    if (repeats_in(space, expression, {0}).empty()) {
        return {};
    }
    const std::span<Node* const> columns = nodes_in(expression, 0);
    std::unordered_map<const void*, std::size_t> first_column;
    std::vector<std::size_t> twin(columns.size());
    for (std::size_t i = 0; i < columns.size(); ++i) {
        const void* const variable = open_variable(space, columns[i]);
        twin[i] = variable != nullptr ? first_column.try_emplace(variable, i).first->second : i;
    }
    std::vector<Node*>& cells = expression[1]->getArray()->a;
    const auto cell = [&](std::size_t at) {
        return cells[at]->isBool() ? static_cast<int>(cells[at]->getBool()) : cells[at]->getInt();
    };
    for (std::size_t row = 0; row + columns.size() <= cells.size(); row += columns.size()) {
        bool possible = true;
        for (std::size_t i = 0; i < columns.size(); ++i) {
            possible &= cell(row + i) == cell(row + twin[i]);
        }
        for (std::size_t i = 0; i < columns.size() && !possible; ++i) {
            delete std::exchange(cells[row + i], nullptr);
        }
    }
    std::erase(cells, nullptr);
    // Gecode 6.2 frees a table with no rows wrongly.
    if (cells.empty()) {
        space.fail();
    } else {
        Gecode::FlatZinc::registry().post(space, expression);
    }
    return "repeated-variable";
}

// Booleans

/// Gecode 6.2 divides by the weights' common factor, and takes the remainder the wrong way round.
template <bool Half>
std::string_view reified_unequal_sum(ModelSpace& space, const ConExpr& expression) {
    int integer_term = -1;
    if (!expression[2]->isInt() || !space.isBoolArray(expression[1], integer_term) ||
        integer_term != -1) {
        return {};
    }
    const Gecode::IntArgs weights = space.arg2intargs(expression[0]);
    const BoolVarArgs terms = space.arg2boolvarargs(expression[1]);
    std::unordered_map<const void*, std::int64_t> totals;
    for (int i = 0; i < terms.size(); ++i) {
        totals[terms[i].varimp()] += terms[i].none() ? weights[i] : 0;
    }
    std::int64_t factor = 0;
    for (const auto& each : totals) {
        factor = std::gcd(factor, each.second);
    }
    if (factor < 2) {
        return {};
    }
    const BoolVar equal(space, 0, 1);
    linear(space, weights, terms, Gecode::IRT_EQ, expression[2]->getInt(), equal);
    rel(space, space.arg2BoolVar(expression[3]), Half ? Gecode::BOT_AND : Gecode::BOT_EQV, equal,
        0);
    return "reified-sum";
}

std::string_view implied_clause(ModelSpace& space, const ConExpr& expression) {
    BoolVarArgs negative = space.arg2boolvarargs(expression[1]);
    negative << space.arg2BoolVar(expression[2]);
    clause(space, Gecode::BOT_OR, space.arg2boolvarargs(expression[0]), negative, 1);
    return "implied-clause";
}

// Counting

template <bool Closed>
std::string_view bounded_counts(ModelSpace& space, const ConExpr& expression) {
    if (space.ann2ipl(expression.ann) != Gecode::IPL_DOM) {
        return {};
    }
    IntVarArgs x = space.arg2intvarargs(expression[0]);
    Gecode::IntArgs cover = space.arg2intargs(expression[1]);
    const Gecode::IntArgs low = space.arg2intargs(expression[2]);
    const Gecode::IntArgs high = space.arg2intargs(expression[3]);
    IntVarArgs counts;
    for (int i = 0; i < cover.size(); ++i) {
        counts << Gecode::IntVar(space, 0, x.size());
        dom(space, counts[i], low[i], high[i]);
    }
    std::unordered_set<int> covered(cover.begin(), cover.end());
    for (int i = 0; i < x.size() && !Closed; ++i) {
        for (Gecode::IntVarValues value(x[i]); value(); ++value) {
            if (covered.insert(value.val()).second) {
                cover << value.val();
                counts << Gecode::IntVar(space, 0, x.size());
            }
        }
    }
    unshare(space, x);
    count(space, x, counts, cover, Gecode::IPL_DOM);
    return "count-bounds";
}

// Sets

std::string_view linked_fixed_set(ModelSpace& space, const ConExpr& expression) {
    const Gecode::SetVar set = space.arg2SetVar(expression[0]);
    if (!set.assigned()) {
        return {};
    }
    const BoolVarArgs members = space.arg2boolvarargs(expression[1]);
    const int first = expression[2]->getInt();
    dom(space, set, Gecode::SRT_SUB, first, first + members.size() - 1);
    for (int i = 0; i < members.size(); ++i) {
        rel(space, members[i], Gecode::IRT_EQ, set.contains(first + i) ? 1 : 0);
    }
    return "fixed-set";
}

/// MiniZinc orders sets as their sorted lists of elements. At the least element that is in just one
/// of them, the set that has it comes first, unless the other has ended.
template <bool OrEqual>
std::string_view set_order(ModelSpace& space, const ConExpr& expression) {
    const Gecode::SetVar x = space.arg2SetVar(expression[0]);
    const Gecode::SetVar y = space.arg2SetVar(expression[1]);
    RangeSet possible = to_range_set(Gecode::SetVarLubRanges(x));
    possible.add(to_range_set(Gecode::SetVarLubRanges(y)).ranges());
    constexpr std::uint64_t most_elements = 1'000'000;
    if (possible.size() > most_elements) {
        throw Gecode::Exception("set order", "the sets may have over a million elements");
    }
    // These describe the elements from the current one upwards.
    BoolVar x_goes_on(space, 0, 0);
    BoolVar y_goes_on(space, 0, 0);
    BoolVar before(space, OrEqual ? 1 : 0, OrEqual ? 1 : 0);
    for (std::size_t left = possible.ranges().size(); left > 0; --left) {
        const Range range = possible.ranges()[left - 1];
        for (auto element = static_cast<int>(range.high); element >= range.low; --element) {
            const BoolVar in_x(space, 0, 1);
            const BoolVar in_y(space, 0, 1);
            dom(space, x, Gecode::SRT_SUP, element, in_x);
            dom(space, y, Gecode::SRT_SUP, element, in_y);
            before = expr(space, ((in_x == in_y) && before) || (in_x && !in_y && y_goes_on) ||
                                     (in_y && !in_x && !x_goes_on));
            x_goes_on = expr(space, in_x || x_goes_on);
            y_goes_on = expr(space, in_y || y_goes_on);
        }
    }
    rel(space, before, Gecode::IRT_EQ,
        expression.size() > 2 ? space.arg2BoolVar(expression[2]) : BoolVar(space, 1, 1));
    return "set-order";
}

std::unordered_map<std::string_view, Workaround> make_workarounds() {
    std::unordered_map<std::string_view, Workaround> all{
        {"bool_clause_imp", implied_clause},
        {"global_cardinality_low_up", bounded_counts<false>},
        {"global_cardinality_low_up_closed", bounded_counts<true>},
        {"link_set_to_booleans", linked_fixed_set},
        {"maximum_arg_int_offset", unshared_index},
        {"minimum_arg_int_offset", unshared_index},
        {"nooverlap", unshared_corners},
        {"set_le", set_order<true>},
        {"set_le_reif", set_order<true>},
        {"set_lt", set_order<false>},
        {"set_lt_reif", set_order<false>}};
    if (before_6_4) {
        all.insert({{"bool_lin_ne_imp", reified_unequal_sum<true>},
                    {"bool_lin_ne_reif", reified_unequal_sum<false>},
                    {"int_lin_ne_imp", reified_unequal_sum<true>},
                    {"int_lin_ne_reif", reified_unequal_sum<false>},
                    {"table_bool", without_impossible_rows},
                    {"table_bool_imp", unshared<0, 2>},
                    {"table_bool_reif", unshared<0, 2>},
                    {"table_int", without_impossible_rows},
                    {"table_int_imp", unshared<0>},
                    {"table_int_reif", unshared<0>}});
    }
    return all;
}

} // namespace

std::string_view post_soundly(ModelSpace& space, std::string_view kind, const ConExpr& expression) {
    static const std::unordered_map<std::string_view, Workaround> workarounds = make_workarounds();
    if (const auto found = workarounds.find(kind); found != workarounds.end()) {
        if (const std::string_view reason = found->second(space, expression); !reason.empty()) {
            return reason;
        }
    }
    if (!post_if_lacking(space, kind, expression)) {
        Gecode::FlatZinc::registry().post(space, expression);
    }
    return {};
}

} // namespace cptrace::gecode
