// The index sets and the declared domains of a model's variables, with its data.
#pragma once

#include <cptrace/solvers/minizinc/rewriting/draft.hpp>
#include <cptrace/solvers/minizinc/values/datum.hpp>

namespace cptrace::flatzinc {

struct VariableShape {
    const DeclaredVariable* declared = nullptr;
    /// Each has every label. A variable with a definition has none.
    std::vector<Datum::Axis> axes;
    bool is_real = false;
    /// The values, or a set's members. Those of a float are coded by encode_real.
    RangeSet domain{all_values};
    /// As MiniZinc shows it, if one is declared.
    std::string domain_text;
    /// Of an enum: the members that are in the domain.
    std::map<std::int64_t, std::string> names;
    std::map<std::string, std::int64_t, std::less<>> values;

    /// The number of its elements, which is 1 if it is no array.
    [[nodiscard]] std::size_t size() const;
    /// Such as `shift[Ann,2]`, for a position from 0.
    [[nodiscard]] std::string element_name(std::size_t position) const;
    /// Whether each element is one integer, Boolean or member of an enum.
    [[nodiscard]] bool is_discrete() const;
    /// Such a value, as the model writes it.
    [[nodiscard]] std::string value_text(std::int64_t value) const;
    /// The inverse. Nothing if the text is of another type. A number serves for a member too.
    [[nodiscard]] std::optional<std::int64_t> value_of(std::string_view text) const;
};

/// One for each of the source's variables. It costs a run of MiniZinc that stops before the
/// constraints. Throws Error if the model or its data is faulty.
[[nodiscard]] std::vector<VariableShape> variable_shapes(const ModelSource& source,
                                                         const Toolchain& toolchain,
                                                         const std::atomic<bool>* stop);

} // namespace cptrace::flatzinc
