// A solution, and its text in FlatZinc's output format.
#pragma once

#include <cptrace/solvers/flatzinc/model.hpp>

#include <unordered_map>

namespace cptrace::flatzinc {

/// The values of the variables that the model prints, and of its objective.
class Solution {
public:
    Solution() = default;
    Solution(const Solution&) = delete;
    Solution& operator=(const Solution&) = delete;
    virtual ~Solution() = default;

    /// Of an integer or a Boolean.
    [[nodiscard]] virtual std::int64_t integer(VariableIndex index) const = 0;
    [[nodiscard]] virtual double real(VariableIndex index) const = 0;
    [[nodiscard]] virtual RangeSet set(VariableIndex index) const = 0;
};

/// A value for every variable of a model.
class Assignment final : public Solution {
public:
    /// By variable. That of a float is coded by encode_real.
    std::vector<std::int64_t> values;
    std::unordered_map<VariableIndex, RangeSet> sets;

    [[nodiscard]] std::int64_t integer(VariableIndex index) const override { return values[index]; }
    [[nodiscard]] double real(VariableIndex index) const override {
        return decode_real(values[index]);
    }
    [[nodiscard]] RangeSet set(VariableIndex index) const override { return sets.at(index); }
};

/// Writes one `name = value;` line for each output of a model, in order of name.
class SolutionWriter {
public:
    /// The model must outlive the writer.
    explicit SolutionWriter(const Model& model);

    [[nodiscard]] std::string text(const Solution& solution) const;

private:
    struct Output {
        std::string_view name;
        VariableIndex variable = no_variable;
        const Array* array = nullptr;
    };

    void append_value(std::string& text, VariableIndex index, const Solution& solution) const;

    const Model& model_;
    std::vector<Output> outputs_;
};

inline constexpr std::string_view solution_separator = "----------\n";

} // namespace cptrace::flatzinc
