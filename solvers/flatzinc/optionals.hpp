// Finds the user's `var opt` variables, which FlatZinc has only as pairs of introduced ones.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace cptrace::flatzinc {

struct OptionalVariable {
    /// The user's name for it, or for its array.
    std::string name;
    /// In the array, from 0, or -1.
    std::int64_t position = -1;
    /// The FlatZinc identifiers of whether it occurs, and of its value.
    std::string occurs;
    std::string value;
};

/// Reads them from an output model (`.ozn`), so it finds those that the model prints.
[[nodiscard]] std::vector<OptionalVariable> find_optionals(std::string_view output_model);

} // namespace cptrace::flatzinc
