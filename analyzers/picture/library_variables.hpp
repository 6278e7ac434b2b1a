// Leads from the variables that a solver's MiniZinc library made back to those of the model.
#pragma once

#include <cptrace/schema/arguments.hpp>

#include <unordered_map>

namespace cptrace {

/// The frame of the `fzn_` predicate that a path goes through, or none. Such a predicate is a
/// library's definition of a global constraint.
[[nodiscard]] FrameId library_call(const Catalog& catalog, FrameId path);

class LibraryVariables {
public:
    /// Says that a variable is `sign * other + offset`.
    struct Link {
        VariableId other = VariableId::none;
        std::int64_t sign = 1;
        std::int64_t offset = 0;
    };

    /// The arguments must outlive it. Without the second, it finds no links and no operands.
    LibraryVariables(const Catalog& catalog, const ConstraintArguments* arguments)
        : catalog_(catalog), arguments_(arguments) {}

    [[nodiscard]] bool is_made(Term term) const;
    /// Its value, if it is a constant or was declared with only one.
    [[nodiscard]] std::optional<std::int64_t> constant(Term term) const;
    [[nodiscard]] std::vector<Link> links(Term term);
    /// If the library made it by `int_max`, `int_min` or `int_times`, as `kind` says: the two
    /// operands, with any constant last. Otherwise none.
    [[nodiscard]] std::vector<Term> operands(Term term, std::string_view kind);

private:
    [[nodiscard]] std::vector<std::vector<Argument>> uses(VariableId id, std::string_view kind);

    const Catalog& catalog_;
    const ConstraintArguments* arguments_;
    /// The short arithmetic constraints of each variable, once they are asked for.
    std::optional<std::unordered_multimap<VariableId, ConstraintId>> uses_;
};

} // namespace cptrace
