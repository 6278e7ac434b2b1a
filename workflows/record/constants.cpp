#include <cptrace/workflows/record/constants.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/solvers/minizinc/source/declared_variables.hpp>
#include <cptrace/workflows/record/last_solution.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

namespace cptrace {
namespace {

using flatzinc::Datum;

std::string index_at(const Datum::Axis& axis, std::size_t position) {
    if (axis.labels.size() == axis.size) {
        return std::string(flatzinc::without_quotes(axis.labels[position]));
    }
    const auto first = axis.labels.empty() ? 1 : number_in<std::int64_t>(axis.labels[0]);
    return std::to_string(first.value_or(1) + static_cast<std::int64_t>(position));
}

void add_elements(const Datum& variable, std::vector<std::string>& list) {
    if (!variable.is(Datum::Kind::array)) {
        list.push_back(flatzinc::json_text({.variables = {variable}}));
        return;
    }
    std::vector<std::string> indices(variable.axes.size());
    for (std::size_t position = 0; position < variable.parts.size(); ++position) {
        std::size_t rest = position;
        for (std::size_t at = indices.size(); at-- > 0; rest /= variable.axes[at].size) {
            indices[at] = index_at(variable.axes[at], rest % variable.axes[at].size);
        }
        if (!variable.parts[position].is(Datum::Kind::unknown)) {
            Datum element = variable.parts[position];
            element.name = fmt::format("{}[{}]", flatzinc::without_quotes(variable.name),
                                       fmt::join(indices, ","));
            list.push_back(flatzinc::json_text({.variables = {std::move(element)}}));
        }
    }
}

/// The text of each declaration's value that is a literal, by its name.
std::map<std::string, std::string> literals_in(const std::string& output_model) {
    std::map<std::string, std::string> literals;
    const flatzinc::ModelItems model({{"output.mzn", output_model}});
    const flatzinc::TokenText text = model.text(0);
    for (const flatzinc::ModelItem& item : model.items()) {
        const std::size_t sign = text.find(item.whole, {"="});
        std::size_t at = sign;
        while (at < item.whole.end &&
               (!text.is_name(at) ||
                text.is(at, {"true", "false", "union", "array1d", "array2d", "array3d"}))) {
            ++at;
        }
        if (sign < item.whole.end && at == item.whole.end) {
            literals[std::string(name_declared_by(model, item))] = text.whole_text({sign + 1, at});
        }
    }
    return literals;
}

std::optional<Datum> literal_datum(const std::string& name, const std::string& literal) try {
    return flatzinc::read_dzn_solution(name + " = " + literal + ";", "").variables.at(0);
} catch (const Error&) {
    return std::nullopt;
}

} // namespace

std::string constants_in(const flatzinc::SolutionData& solution,
                         const flatzinc::Instance& instance) {
    if (instance.handover == nullptr) {
        return {};
    }
    const auto literals = literals_in(instance.handover->output_model_text);
    const flatzinc::ModelItems model(own_sources(instance));
    // An output model has numbers in place of an enum's members.
    const bool has_enums = std::ranges::any_of(model.items(), [&](const flatzinc::ModelItem& item) {
        return model.text(item.file).word(item.whole.first) == "enum";
    });
    std::vector<std::string> lines;
    for (const flatzinc::DeclaredVariable& variable : declared_variables(model)) {
        const auto own = std::ranges::find(solution.variables, variable.name, &Datum::name);
        const auto literal = literals.find(variable.name);
        const bool is_fixed = literal != literals.end();
        if (const std::optional<Datum> read = is_fixed && !has_enums
                                                  ? literal_datum(variable.name, literal->second)
                                                  : std::nullopt) {
            add_elements(*read, lines);
        } else if (own == solution.variables.end()) {
            lines.insert(lines.end(), variable.is_defined ? 0 : 1, variable.name);
        } else if (is_fixed) {
            add_elements(*own, lines);
        }
    }
    return fmt::format("{}", fmt::join(lines, "\n"));
}

} // namespace cptrace
