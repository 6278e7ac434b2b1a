// What the user's declarations say and FlatZinc forgets: enums, index sets and fields.
#pragma once

#include <cptrace/schema/catalog.hpp>
#include <cptrace/solvers/minizinc/naming/optionals.hpp>

#include <map>
#include <set>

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
        /// 0 unless it is an array. Its index sets may be unknown all the same.
        std::size_t dimensions = 0;
        /// Of a record or a tuple, or of an array's elements, in the compiler's order.
        std::vector<Declaration> fields;
        std::string field_name;
    };

    /// One value within a declaration.
    struct Part {
        /// Such as `[Ann,2].w`.
        std::string suffix;
        EnumerationId enumeration = EnumerationId::none;
    };

    std::vector<Enumeration> enumerations;
    /// The top-level declarations, by name.
    std::map<std::string, Declaration, std::less<>> declarations;

    std::vector<OptionalVariable> optionals;

    [[nodiscard]] const Declaration* find(std::string_view name) const;
    /// A member's name, or else the number.
    [[nodiscard]] std::string value_text(EnumerationId enumeration, std::int64_t value) const;
    /// The indices of the element at a position from 0, as `[Ann,2]`.
    [[nodiscard]] std::string index_text(std::span<const IndexSet> sets,
                                         std::int64_t position) const;
    /// Takes an element or a field at each position. Nothing unless they lead to a single value.
    [[nodiscard]] std::optional<Part> part(std::string_view name,
                                           std::span<const std::int64_t> positions) const;
};

/// Asks MiniZinc for the model's types, and then has it print the enums and index sets and stop.
/// These runs are apart from the real compilation, so they cannot change the FlatZinc. Whatever
/// cannot be learnt is left out, and reads as plain numbers.
[[nodiscard]] ModelFacts learn_facts(const MiniZinc& minizinc,
                                     const std::vector<std::string>& model_arguments);
/// The types show only the enums that a declaration uses. This learns of these as well.
[[nodiscard]] ModelFacts learn_facts_and_enums(const MiniZinc& minizinc,
                                               const std::vector<std::string>& model_arguments,
                                               const std::set<std::string>& declared_enums);

/// What a model's text says of its types. The names have no quotes, and an empty one is no enum.
struct WrittenTypes {
    struct Type {
        std::string enumeration;
        /// One for each dimension.
        std::vector<std::string> index_enumerations;
    };

    std::map<std::string, Type> declarations;
    std::set<std::string> enums;
};

/// For a model whose types are known: a file that has any compilation of it print its index
/// sets, and the facts in what that printed. There are none unless it answered every question.
[[nodiscard]] std::string questions_about(const WrittenTypes& written);
[[nodiscard]] std::optional<ModelFacts> facts_in(const std::string& output,
                                                 const WrittenTypes& written);

} // namespace cptrace::flatzinc
