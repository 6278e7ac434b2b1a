// Names FlatZinc variables as the user would know them.
#pragma once

#include <cptrace/solvers/flatzinc/expressions.hpp>
#include <cptrace/solvers/minizinc/naming/source_paths.hpp>

namespace cptrace::flatzinc {

/// A declared variable reads as it was declared: `shift[N2,3]`. An introduced one reads as the
/// expression that defines it, or, if that is long or unknown, as the source text that made it.
/// Variables that are equal share their representative's names.
class VariableNames final : public Vocabulary {
public:
    struct Entry {
        Expression name;
        std::vector<std::string> aliases;
        EnumerationId enumeration = EnumerationId::none;
        /// Whether the user declared it.
        bool declared = false;
    };

    /// The arguments must outlive it.
    VariableNames(const Model& model, const ModelFacts& facts, const Catalog& catalog,
                  SourcePaths& paths);

    [[nodiscard]] const Entry& entry(VariableIndex index);

    [[nodiscard]] Expression variable(VariableIndex index) override { return entry(index).name; }
    [[nodiscard]] std::string value_of(VariableIndex index, std::int64_t value) override;
    [[nodiscard]] std::string array_name(const Value& array) override;

private:
    void name_scalar(VariableIndex index);
    void name_arrays();
    void name_elements(const Array& array, std::string_view name);
    void name_optionals();
    void declare(VariableIndex index, EnumerationId enumeration, std::string name);
    void find_definitions();
    [[nodiscard]] EnumerationId enumeration_of(std::string_view declaration) const;

    [[nodiscard]] Expression derive(VariableIndex index);
    [[nodiscard]] Expression from_source(VariableIndex index, bool is_defined);
    [[nodiscard]] std::string local_element(SourceSpan declaration, const std::string& name,
                                            std::int64_t position);
    [[nodiscard]] Expression constant(VariableIndex index) const;

    const Model& model_;
    const ModelFacts& facts_;
    const Catalog& catalog_;
    SourcePaths& paths_;
    std::vector<Entry> entries_;
    std::vector<const Constraint*> definitions_;
    std::unordered_map<std::int64_t, std::string> array_names_;
    std::unordered_map<std::string, std::uint32_t> uses_;
    unsigned depth_ = 0;
};

} // namespace cptrace::flatzinc
