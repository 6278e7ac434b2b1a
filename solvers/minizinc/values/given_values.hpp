// Fits the values of a solution file to the variables of a model.
#pragma once

#include <cptrace/solvers/minizinc/values/shapes.hpp>

namespace cptrace::flatzinc {

struct GivenVariable {
    const DeclaredVariable* declared = nullptr;
    /// MiniZinc for each element, with the last index fastest. It is `_` where there is none.
    std::vector<std::string> elements;
    /// The positions of the values that are not in the domain, which are `_` above, and their text.
    std::map<std::size_t, std::string> outside;

    bool operator==(const GivenVariable&) const = default;
};

struct Fitting {
    /// Whether a name that is no variable of the model is passed over.
    bool ignores_unknown = false;
    /// Whether the values may be for other data. Elements are then matched by their indices, and
    /// a value may be outside its domain.
    bool is_old = false;
    /// Whether a number may be outside its domain, and is kept all the same.
    bool ignores_domains = false;
};

/// Throws Error, with the place in the file, for an unknown name, a wrong shape or a wrong value.
[[nodiscard]] std::vector<GivenVariable> fit_values(const SolutionData& data,
                                                    const ModelSource& source,
                                                    const std::vector<VariableShape>& shapes,
                                                    const Fitting& fitting);

/// The same with no check. For a file that MiniZinc has written it is mostly the same result.
[[nodiscard]] std::vector<GivenVariable> guess_values(const SolutionData& data,
                                                      const ModelSource& source);

/// The number of elements of variables with no definition that have no value.
[[nodiscard]] std::size_t count_open(const std::vector<GivenVariable>& given,
                                     const std::vector<VariableShape>& shapes);

/// Assigns the values. One for a variable with a definition becomes a constraint on its line.
void assign_values(const std::vector<GivenVariable>& given, Draft& draft);

/// Generators for each element of a variable, and that element. The first is empty for no array.
[[nodiscard]] std::pair<std::string, std::string> each_element(const DeclaredVariable& variable);

} // namespace cptrace::flatzinc
