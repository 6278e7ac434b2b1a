// Puts variables back into the model's arrays, in the order of their indices.
#pragma once

#include <cptrace/schema/catalog.hpp>

namespace cptrace {

/// The elements of an array, or one variable that is in none. It points into the catalog.
struct VariableGroup {
    struct Member {
        std::string_view name;
        VariableId id = VariableId::none;
    };

    /// Empty if it is no array.
    std::string_view array;
    std::vector<Member> members;
};

/// In the order of their first variables. A variable is a member under each of its names.
[[nodiscard]] std::vector<VariableGroup> variable_groups(const Catalog& catalog);

struct Element {
    std::string name;
    /// None if the compiler left the element out.
    VariableId id = VariableId::none;
    /// For each axis, the position of its index.
    std::vector<std::uint32_t> place;
};

struct ArrayLayout {
    /// For each dimension, its indices in order: `Mon`, `Tue`, `Wed`.
    std::vector<std::vector<std::string>> axes;
    /// The last index runs fastest.
    std::vector<Element> elements;
};

[[nodiscard]] ArrayLayout lay_out(const Catalog& catalog, const VariableGroup& group);

} // namespace cptrace
