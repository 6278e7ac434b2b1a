// The old values of the variables whose changes count, element by element.
#pragma once

#include <cptrace/solvers/minizinc/values/given_values.hpp>
#include <cptrace/workflows/repair/repair.hpp>

namespace cptrace {

struct OldSolution {
    struct Variable {
        const flatzinc::VariableShape* shape = nullptr;
        /// It has every element, with `_` for one that had no value.
        flatzinc::GivenVariable given;

        /// Also one that is now outside the domain. Empty if it had none.
        [[nodiscard]] std::string value_at(std::size_t position) const;
    };

    std::string file;
    std::vector<Variable> variables;
};

/// Throws Error.
[[nodiscard]] OldSolution read_old_solution(Inquiry& inquiry, const RepairRequest& request);

/// Sets the solution, and what has changed in it.
void compare_with_old(Inquiry& inquiry, const OldSolution& old,
                      const flatzinc::SolutionData& values, Repair& result);

} // namespace cptrace
