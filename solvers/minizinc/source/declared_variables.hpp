// What the text of a model says of its top-level variables.
#pragma once

#include <cptrace/solvers/minizinc/source/model_items.hpp>

namespace cptrace::flatzinc {

struct DeclaredVariable {
    /// `ranged` has a domain: integers, floats or an enum. `other` is a record, a tuple, an alias
    /// or an inferred type.
    enum class Base : std::uint8_t { integer, boolean, real, ranged, other };

    /// As it is written, with any quotes.
    std::string name;
    const ModelItem* item = nullptr;
    Base base = Base::other;
    /// Of an array: the text of each.
    std::vector<std::string> index_sets;
    Tokens domain;
    bool is_set = false;
    bool is_optional = false;
    /// Whether the model gives it a value, so that a solution need not.
    bool is_defined = false;
};

/// In the order of the text. They point into the model.
[[nodiscard]] std::vector<DeclaredVariable> declared_variables(const ModelItems& model);

/// The name that a declaration or an enum declares. Empty for any other item.
[[nodiscard]] std::string_view name_declared_by(const ModelItems& model, const ModelItem& item);

[[nodiscard]] std::string_view without_quotes(std::string_view name);

} // namespace cptrace::flatzinc
