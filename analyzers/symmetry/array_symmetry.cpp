#include <cptrace/analyzers/symmetry/array_symmetry.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace cptrace {
namespace {

constexpr std::uint64_t most_symmetric_values = 10'000;
constexpr std::size_t most_lines_tested = 12;

/// A swap and a rotation, which together give every order of that many things.
std::vector<std::vector<std::size_t>> generators(std::size_t count) {
    std::vector<std::vector<std::size_t>> both(2);
    for (std::size_t at = 0; at < count; ++at) {
        both[0].push_back(at < 2 ? 1 - at : at);
        both[1].push_back((at + 1) % count);
    }
    both.resize(count > 2 ? 2 : 1);
    return both;
}

/// An array of one or two dimensions, whose lines along one axis are put in another order.
struct Grid {
    const ModelGraph& graph;
    const ArrayLayout& layout;

    /// With `only`, just the elements at that place on the other axis move.
    [[nodiscard]] bool can_permute(std::size_t axis, std::optional<std::size_t> only = {}) const {
        const std::size_t count = layout.axes[axis].size();
        const std::size_t width = layout.axes.size() == 2 ? layout.axes[1].size() : 1;
        const auto holds = [&](const std::vector<std::size_t>& order) {
            Renaming renaming;
            for (std::size_t at = 0; at < layout.elements.size(); ++at) {
                std::array place{at / width, at % width};
                if (!only || place.at(1 - axis) == *only) {
                    place.at(axis) = order[place.at(axis)];
                }
                renaming.from.push_back(layout.elements[at].id);
                renaming.to.push_back(layout.elements[place[0] * width + place[1]].id);
            }
            return graph.is_symmetry(renaming);
        };
        return count > 1 && std::ranges::all_of(generators(count), holds);
    }

    /// If the lines are alike, the first stands for all.
    [[nodiscard]] bool can_permute_each(std::size_t axis, bool are_alike) const {
        const std::size_t lines = are_alike ? 1 : layout.axes[1 - axis].size();
        for (std::size_t line = 0; line < lines; ++line) {
            if (lines > most_lines_tested || !can_permute(axis, line)) {
                return false;
            }
        }
        return true;
    }
};

bool is_whole(const Catalog& catalog, const ArrayLayout& layout) {
    std::size_t places = 1;
    for (const auto& axis : layout.axes) {
        places *= axis.size();
    }
    return !layout.axes.empty() && places == layout.elements.size() &&
           std::ranges::all_of(layout.elements, [&](const Element& each) {
               return each.id != VariableId::none &&
                      catalog.find(each.id)->type <= VariableType::boolean;
           });
}

} // namespace

void ArraySymmetry::intersect(const ArraySymmetry& other) {
    elements = elements && other.elements;
    rows = rows && other.rows;
    columns = columns && other.columns;
    within_rows = within_rows && other.within_rows;
    within_columns = within_columns && other.within_columns;
    values = values == other.values ? values : Values::none;
}

bool are_interchangeable(const ModelGraph& graph, const VariableGroup& array,
                         const RangeSet& values) {
    if (values.size() < 2 || values.size() > most_symmetric_values) {
        return false;
    }
    std::vector<std::int64_t> list;
    for (const Range& range : values.ranges()) {
        for (std::int64_t step = 0; step <= range.high - range.low; ++step) {
            list.push_back(range.low + step);
        }
    }
    return std::ranges::all_of(generators(list.size()), [&](const std::vector<std::size_t>& order) {
        Renaming renaming;
        for (const VariableGroup::Member& member : array.members) {
            renaming.from.push_back(member.id);
        }
        renaming.to = renaming.from;
        for (std::size_t at = 0; at < list.size(); ++at) {
            renaming.values[list[at]] = list[order[at]];
        }
        return graph.is_symmetry(renaming);
    });
}

ArraySymmetry symmetry_of(const Catalog& catalog, const ModelGraph& graph,
                          const VariableGroup& array) {
    ArraySymmetry found{std::string(array.array)};
    const ArrayLayout layout = lay_out(catalog, array);
    if (!is_whole(catalog, layout)) {
        return found;
    }
    const Grid grid{graph, layout};
    if (layout.axes.size() == 1) {
        found.elements = grid.can_permute(0);
    } else if (layout.axes.size() == 2) {
        found.rows = grid.can_permute(0);
        found.columns = grid.can_permute(1);
        found.within_rows = found.columns && grid.can_permute_each(1, found.rows);
        found.within_columns = found.rows && grid.can_permute_each(0, found.columns);
    }
    RangeSet values;
    for (const Element& element : layout.elements) {
        values.add(catalog.find(element.id)->domain.values.ranges());
    }
    if (are_interchangeable(graph, array, values)) {
        found.values = ArraySymmetry::Values::all;
    } else if (!values.empty() &&
               are_interchangeable(graph, array, values - RangeSet{{values.min(), values.min()}})) {
        found.values = ArraySymmetry::Values::all_but_least;
    }
    return found;
}

std::optional<SearchOrder> search_order(const Catalog& catalog, const TreeIndex& tree,
                                        const VariableGroup& array) {
    constexpr std::uint64_t most_nodes = 100'000;
    std::set<VariableId> members;
    for (const VariableGroup::Member& member : array.members) {
        members.insert(member.id);
    }
    std::optional<Decision> first;
    tree.nodes().scan(0, std::min(tree.size(), most_nodes), [&](Position, const TreeNode& node) {
        const Decision& decision = node.label.decision;
        if (node.label.kind == NodeLabel::Kind::decision && decision.reason < Reason::bound &&
            members.contains(decision.variable)) {
            first = decision;
        }
        return !first;
    });
    if (!first || catalog.find(first->variable)->domain.values.empty()) {
        return std::nullopt;
    }
    const RangeSet& values = catalog.find(first->variable)->domain.values;
    const bool is_high = first->value > values.min() / 2 + values.max() / 2;
    return SearchOrder{
        first->relation == Relation::equal ? is_high : first->relation == Relation::greater,
        members.size() > 1 && first->variable == lay_out(catalog, array).elements.back().id};
}

SymmetryBreaking break_symmetry(const ArraySymmetry& symmetry, SearchOrder order) {
    SymmetryBreaking result;
    const std::string& array = symmetry.array;
    const std::string_view index = array == "i" ? "k" : "i";
    const auto add = [&](std::string_view global, const std::string& loop,
                         const std::string& arguments) {
        const std::string call = fmt::format("{}({})", global, arguments);
        result.constraints.push_back(loop.empty() ? call
                                                  : fmt::format("forall ({}) ({})", loop, call));
        result.includes.push_back(fmt::format("{}.mzn", global));
    };
    const auto in_order = [&](const std::string& list) {
        return order.from_the_end ? "reverse(" + list + ")" : list;
    };
    const bool descends = order.greatest_first != order.from_the_end;
    const std::string_view monotone = descends ? "decreasing" : "increasing";
    if (symmetry.elements) {
        add(monotone, "", array);
    }
    for (const bool is_row : {true, false}) {
        const std::string indices = fmt::format("index_set_{}of2({})", is_row ? 1 : 2, array);
        const std::string own = is_row ? fmt::format("{}[{}, ..]", array, index)
                                       : fmt::format("{}[.., {}]", array, index);
        // MiniZinc's lexicographic orders refuse a slice that is indexed by an enum.
        const auto list = [&](const std::string& at) {
            const std::string other = array == "j" ? "k" : "j";
            return in_order(fmt::format("[{}[{}, {}] | {} in index_set_{}of2({})]", array,
                                        is_row ? at : other, is_row ? other : at, other,
                                        is_row ? 2 : 1, array));
        };
        if (is_row ? symmetry.within_rows : symmetry.within_columns) {
            add(monotone, fmt::format("{} in {}", index, indices), own);
        }
        if (is_row ? symmetry.rows && !symmetry.within_columns
                   : symmetry.columns && !symmetry.within_rows) {
            add(descends ? "lex_greatereq" : "lex_lesseq",
                fmt::format("{0} in {1} where {0} < max({1})", index, indices),
                list(std::string(index)) + ", " +
                    list(fmt::format("enum_next({}, {})", indices, index)));
        }
    }
    if (symmetry.values != ArraySymmetry::Values::none) {
        const std::string values =
            fmt::format("[{0} | {0} in dom_array({1}){2}]", index, array,
                        symmetry.values == ArraySymmetry::Values::all
                            ? ""
                            : fmt::format(" where {} > lb_array({})", index, array));
        add("value_precede_chain", "",
            (order.greatest_first ? "reverse(" + values + ")" : values) + ", " +
                in_order("array1d(" + array + ")"));
    }
    return result;
}

} // namespace cptrace
