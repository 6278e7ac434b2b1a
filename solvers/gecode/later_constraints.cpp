#include <cptrace/solvers/gecode/later_constraints.hpp>

#include <gecode/minimodel.hh>

#include <algorithm>

namespace cptrace::gecode {
namespace {

using Call = Gecode::FlatZinc::ConExpr;

/// The most cells that are put before an array to spare its index a variable of its own.
constexpr int most_padding = 64;

/// `position` counts from `first`, and is within the array.
void post_element(ModelSpace& space, const Call& call, const Gecode::IntVar& position, int first,
                  bool of_booleans) {
    Gecode::FlatZinc::AST::Node* const array = call[2];
    Gecode::FlatZinc::AST::Node* const result = call[call.size() - 1];
    const Gecode::IntPropLevel level = space.ann2ipl(call.ann);
    const bool constant = std::ranges::all_of(
        array->getArray()->a, [](auto* cell) { return cell->isInt() || cell->isBool(); });
    if (of_booleans && constant) {
        element(space, space.arg2boolsharedarray(array, first), position,
                space.arg2BoolVar(result));
    } else if (of_booleans) {
        element(space, space.arg2boolvarargs(array, first), position, space.arg2BoolVar(result),
                level);
    } else if (constant) {
        element(space, space.arg2intsharedarray(array, first), position, space.arg2IntVar(result));
    } else {
        element(space, space.arg2intvarargs(array, first), position, space.arg2IntVar(result),
                level);
    }
}

/// A variable that counts from 0 through the cells that the indices choose, in row-major order.
Gecode::IntVar cell_position(ModelSpace& space, Gecode::IntVarArgs indices,
                             std::span<const Range> ranges) {
    Gecode::IntArgs weights(indices.size());
    std::int64_t size = 1;
    std::int64_t first = 0;
    for (int i = indices.size(); i-- > 0;) {
        const Range range = ranges[static_cast<std::size_t>(i)];
        dom(space, indices[i], static_cast<int>(range.low), static_cast<int>(range.high));
        weights[i] = static_cast<int>(size);
        first += size * range.low;
        size *= range.high - range.low + 1;
    }
    Gecode::Int::Limits::check(static_cast<long long>(first), "element");
    const Gecode::IntVar position(space, 0, static_cast<int>(size - 1));
    linear(space, weights << -1, indices << position, Gecode::IRT_EQ, static_cast<int>(first),
           Gecode::IPL_DOM);
    return position;
}

void post_offset_element(ModelSpace& space, const Call& call, bool of_booleans) {
    const Gecode::IntVar index = space.arg2IntVar(call[0]);
    const int first = call[1]->getInt();
    const Range range{first, first + std::ssize(call[2]->getArray()->a) - 1};
    Gecode::Int::Limits::check(static_cast<long long>(range.high), "element");
    if (range.high < range.low) {
        space.fail();
    } else if (first >= 0 && first <= most_padding) {
        rel(space, index, Gecode::IRT_GQ, first);
        post_element(space, call, index, first, of_booleans);
    } else {
        post_element(space, call, cell_position(space, {index}, {&range, 1}), 0, of_booleans);
    }
}

void post_matrix_element(ModelSpace& space, const Call& call, bool of_booleans) {
    const Gecode::IntSet rows = space.arg2intset(call[3]);
    const Gecode::IntSet columns = space.arg2intset(call[4]);
    const std::array<Range, 2> ranges{{{rows.min(), rows.max()}, {columns.min(), columns.max()}}};
    post_element(
        space, call,
        cell_position(space, {space.arg2IntVar(call[0]), space.arg2IntVar(call[1])}, ranges), 0,
        of_booleans);
}

void post_machines(ModelSpace& space, const Call& call) {
    const Gecode::IntVarArgs starts = space.arg2intvarargs(call[0]);
    const Gecode::IntVarArgs durations = space.arg2intvarargs(call[1]);
    const Gecode::IntVarArgs machines = space.arg2intvarargs(call[3]);
    const Gecode::IntArgs limits = space.arg2intargs(call[4]);
    Gecode::IntVarArgs ends;
    for (int i = 0; i < starts.size(); ++i) {
        ends << expr(space, starts[i] + durations[i]);
    }
    dom(space, machines, 0, limits.size() - 1);
    cumulatives(space, machines, starts, durations, ends, space.arg2intvarargs(call[2]), limits,
                call[5]->getBool(), space.ann2ipl(call.ann));
}

} // namespace

bool post_if_lacking(ModelSpace& space, std::string_view kind, const Call& expression) {
    constexpr bool before_6_3 = GECODE_VERSION_NUMBER < 600300;
    if (kind == "bool_xor" && expression.size() == 2) {
        rel(space, space.arg2BoolVar(expression[0]), Gecode::IRT_NQ,
            space.arg2BoolVar(expression[1]));
    } else if (before_6_3 && (kind == "int_element" || kind == "bool_element")) {
        post_offset_element(space, expression, kind.starts_with("bool"));
    } else if (before_6_3 && (kind == "int_element2d" || kind == "bool_element2d")) {
        post_matrix_element(space, expression, kind.starts_with("bool"));
    } else if (before_6_3 && kind == "cumulatives" && expression.size() == 6) {
        post_machines(space, expression);
    } else {
        return false;
    }
    return true;
}

} // namespace cptrace::gecode
