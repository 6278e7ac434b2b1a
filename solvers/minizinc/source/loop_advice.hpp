// Looks in the text of an item for the usual reasons why it is slow to compile.
#pragma once

#include <cptrace/solvers/minizinc/source/loops.hpp>
#include <cptrace/solvers/minizinc/source/model_items.hpp>

namespace cptrace::flatzinc {

struct LoopAdvice {
    std::string text;
    /// Of the loop, which may be in a function that the item calls.
    std::size_t file = 0;
    std::uint32_t line = 0;
};

class LoopAdviser {
public:
    /// It looks at this many loops of an item and its functions, and no more.
    static constexpr std::size_t max_loops = 200;

    /// The items must outlive it.
    explicit LoopAdviser(const ModelItems& items);

    /// A test on the data that could skip instances, or else a value that a loop computes again.
    [[nodiscard]] std::optional<LoopAdvice> advise(const ModelItem& item) const;

    /// For a constraint that is one loop, or several directly inside each other, with no `where`:
    /// the size of each index's range, as a MiniZinc expression. Otherwise empty.
    [[nodiscard]] std::vector<std::string> range_sizes(const ModelItem& item) const;

private:
    using Names = std::set<std::string>;

    /// The item, and the functions that it calls, directly or not.
    [[nodiscard]] std::vector<const ModelItem*> with_functions(const ModelItem& item) const;
    /// The names in an item that may stand for decision variables.
    [[nodiscard]] Names variables_in(const ModelItem& item, const std::vector<Loop>& loops) const;

    const ModelItems& items_;
    /// The decision variables, and the functions that take, give or use any.
    Names variables_;
    Names functions_;
};

} // namespace cptrace::flatzinc
