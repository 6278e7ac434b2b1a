// What the user's declarations say and FlatZinc forgets: enums, and the index sets of arrays.
#pragma once

#include <cptrace/schema/catalog.hpp>
#include <cptrace/solvers/flatzinc/optionals.hpp>

#include <map>

namespace cptrace::flatzinc {

class MiniZinc;

struct ModelFacts {
    struct IndexSet {
        std::int64_t first = 1;
        std::int64_t size = 0;
        EnumerationId enumeration = EnumerationId::none;
    };

    struct Declaration {
        /// Of its values or elements.
        EnumerationId enumeration = EnumerationId::none;
        std::vector<IndexSet> index_sets;
    };

    std::vector<Enumeration> enumerations;
    /// The top-level declarations, by name.
    std::map<std::string, Declaration, std::less<>> declarations;

    std::vector<OptionalVariable> optionals;

    [[nodiscard]] const Declaration* find(std::string_view name) const;
    /// A member's name, or else the number.
    [[nodiscard]] std::string value_text(EnumerationId enumeration, std::int64_t value) const;
};

/// Asks MiniZinc for the model's types, and then has it print the enums and index sets and stop.
/// These runs are apart from the real compilation, so they cannot change the FlatZinc. Whatever
/// cannot be learnt is left out, and reads as plain numbers.
[[nodiscard]] ModelFacts learn_facts(const MiniZinc& minizinc,
                                     const std::vector<std::string>& model_arguments);

} // namespace cptrace::flatzinc
