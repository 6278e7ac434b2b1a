// Finds the user's variables that FlatZinc has only as introduced ones: a `var opt`, which is a
// pair of them, the fields of a record or a tuple, since 2.7 an array of several dimensions, and a
// set on a solver that has none.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace cptrace::flatzinc {

struct OptionalVariable {
    /// The user's name for it, or for its array, record or tuple.
    std::string name;
    /// In that, from 0, or -1.
    std::int64_t position = -1;
    /// The FlatZinc identifiers of whether it occurs, and of its value. A field that is not
    /// optional, or a whole array, has only the second.
    std::string occurs;
    std::string value;
    /// Further positions, where the element is itself a record, a tuple or an array.
    std::vector<std::int64_t> inner_positions;
    /// What the output model sets `occurs` to, such as `false;`, if the solver does not.
    std::string occurs_definition;
    /// If it is set, `value` is the Boolean that says whether a set has this member.
    std::optional<std::int64_t> member;

    /// All its positions, outermost first.
    [[nodiscard]] std::vector<std::int64_t> positions() const;
};

/// Reads them from an output model (`.ozn`), so it finds those that the model prints.
[[nodiscard]] std::vector<OptionalVariable> find_optionals(std::string_view output_model);

} // namespace cptrace::flatzinc
