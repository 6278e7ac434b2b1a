// A MiniZinc model that is compiled once and then searched many times, by a program that needs some
// of its arrays.
#pragma once

#include <cptrace/solvers/minizinc/instance.hpp>
#include <cptrace/solvers/reference/constraints/constraints.hpp>
#include <cptrace/solvers/reference/search/search.hpp>

namespace systems {

/// MiniZinc, with the solver libraries of the cptrace that this was built with.
[[nodiscard]] cptrace::flatzinc::Toolchain toolchain();

/// The compiler renames variables, and merges or drops some. So each array is passed to a predicate
/// that has no meaning, and is read from that call in the FlatZinc.
class MarkedModel {
public:
    struct Posted {
        /// From the model's own annotations.
        cptrace::reference::SearchPlan plan;
        /// One for each expression, in order.
        std::vector<cptrace::reference::Vars> arrays;
    };

    /// `items` is added to the model. Each expression is an array of integers, fixed or not. Throws
    /// cptrace::Error. If the compiler finds that there is no solution, that is a NoResult which
    /// says `if_none`.
    MarkedModel(cptrace::flatzinc::ModelRequest request, const std::string& items,
                const std::vector<std::string>& expressions, const std::string& if_none,
                const std::atomic<bool>& stop);

    [[nodiscard]] const cptrace::Catalog& catalog() const { return instance_.description.catalog; }
    /// Of an expression that is fixed.
    [[nodiscard]] std::vector<std::int64_t> values(std::size_t expression) const;
    /// The solver must be new.
    [[nodiscard]] Posted post(cptrace::reference::Solver& solver) const;

private:
    cptrace::flatzinc::Instance instance_;
    std::vector<cptrace::flatzinc::Value> arrays_;
};

} // namespace systems
