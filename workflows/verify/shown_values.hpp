// Has MiniZinc print the values in a requirement that fails, and reads them.
#pragma once

#include <cptrace/analyzers/inquiry/verification.hpp>
#include <cptrace/solvers/minizinc/rewriting/requirements.hpp>

namespace cptrace {

/// The requirement under its guards: the text before and after it.
[[nodiscard]] std::pair<std::string, std::string> guarded(const flatzinc::Requirement& requirement);

/// With its places and indices, but no values. `steps` must not be empty.
[[nodiscard]] Breach violation_at(const flatzinc::ModelSource& source,
                                  const std::vector<flatzinc::RequirementStep>& steps);

class ShownValues {
public:
    /// Both must outlive it.
    ShownValues(const flatzinc::ModelSource& source, const flatzinc::Requirements& requirements)
        : source_(source), requirements_(requirements) {}

    /// An array of Booleans, which prints the values when MiniZinc computes it. The model needs
    /// `definedness_items`.
    [[nodiscard]] std::string printing(const flatzinc::Requirement& requirement,
                                       const std::string& key) const;
    /// Takes all that MiniZinc has said.
    void read(std::string_view said);
    /// Adds the values, the comparison and what is undefined.
    void fill(Breach& violation, const flatzinc::Requirement& requirement,
              const std::string& key) const;

private:
    /// The two sides of a comparison come first.
    [[nodiscard]] std::vector<flatzinc::Tokens>
    shown(const flatzinc::Requirement& requirement) const;
    [[nodiscard]] bool is_one_variable(const flatzinc::Requirement& requirement,
                                       flatzinc::Tokens part) const;

    const flatzinc::ModelSource& source_;
    const flatzinc::Requirements& requirements_;
    /// By key, and then by a name for what is printed.
    std::map<std::string, std::map<std::string, std::string>> printed_;
};

} // namespace cptrace
