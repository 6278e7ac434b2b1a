// The symmetries of one array of variables, and the constraints that break them.
#pragma once

#include <cptrace/analyzers/state/arrays.hpp>
#include <cptrace/analyzers/symmetry/model_graph.hpp>
#include <cptrace/analyzers/tree/tree_index.hpp>

namespace cptrace {

/// Each is proved of the whole model, and so with any symmetry breaking that it has already.
struct ArraySymmetry {
    std::string array;
    /// What may be put in any order. `elements` is for one dimension, and the rest for two.
    bool elements = false;
    bool rows = false;
    bool columns = false;
    bool within_rows = false;
    bool within_columns = false;
    /// All its values, or all but the least.
    enum class Values : std::uint8_t { none, all, all_but_least } values = Values::none;

    [[nodiscard]] bool has_positions() const {
        return elements || rows || columns || within_rows || within_columns;
    }
    /// Keeps what the other has too.
    void intersect(const ArraySymmetry& other);
};

/// There is none unless the array's elements are integers or Booleans.
[[nodiscard]] ArraySymmetry symmetry_of(const Catalog& catalog, const ModelGraph& graph,
                                        const VariableGroup& array);

/// Whether these values of the array may be put in any order.
[[nodiscard]] bool are_interchangeable(const ModelGraph& graph, const VariableGroup& array,
                                       const RangeSet& values);

/// Which of several symmetric solutions a search meets first.
struct SearchOrder {
    bool greatest_first = false;
    bool from_the_end = false;
};

/// From the first decision on the array. Nothing if the search begins with none.
[[nodiscard]] std::optional<SearchOrder> search_order(const Catalog& catalog, const TreeIndex& tree,
                                                      const VariableGroup& array);

struct SymmetryBreaking {
    /// MiniZinc expressions, and the library files that they need.
    std::vector<std::string> constraints;
    std::vector<std::string> includes;
};

/// All keep the solution that comes first in that order, so they can be used together.
[[nodiscard]] SymmetryBreaking break_symmetry(const ArraySymmetry& symmetry, SearchOrder order);

} // namespace cptrace
