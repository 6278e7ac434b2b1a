#include <cptrace/solvers/flatzinc/solution.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

std::string set_text(const RangeSet& set) {
    if (set.ranges().size() == 1) {
        return fmt::format("{}..{}", set.min(), set.max());
    }
    std::vector<std::int64_t> members;
    for (const Range& range : set.ranges()) {
        for (std::int64_t member = range.low; member <= range.high; ++member) {
            members.push_back(member);
        }
    }
    return fmt::format("{{{}}}", fmt::join(members, ", "));
}

/// Fifteen digits hide the last place, in which the two ends of a solved interval differ.
std::string real_text(double value) {
    std::string text = fmt::format("{:.15g}", value);
    if (text.find('.') == std::string::npos) {
        text.insert(std::min(text.find('e'), text.size()), ".0");
    }
    return text;
}

} // namespace

SolutionWriter::SolutionWriter(const Model& model) : model_(model) {
    for (VariableIndex index = 0; index < model.variables.size(); ++index) {
        if (model.variables[index].output) {
            outputs_.push_back({model.variables[index].name, index});
        }
    }
    for (const Array& array : model.arrays) {
        if (array.output) {
            outputs_.push_back({array.name, no_variable, &array});
        }
    }
    std::sort(outputs_.begin(), outputs_.end(),
              [](const Output& a, const Output& b) { return a.name < b.name; });
}

std::string SolutionWriter::text(const Solution& solution) const {
    std::string text;
    for (const Output& output : outputs_) {
        text.append(output.name).append(" = ");
        if (output.array == nullptr) {
            append_value(text, output.variable, solution);
            text += ";\n";
            continue;
        }
        text += fmt::format("array{}d(", output.array->index_sets.size());
        for (const Range& range : output.array->index_sets) {
            text +=
                range.low > range.high ? "{}, " : fmt::format("{}..{}, ", range.low, range.high);
        }
        text += '[';
        const char* separator = "";
        for (const Value& element : model_.elements(output.array->elements)) {
            append_value(text.append(separator), element.variable(), solution);
            separator = ", ";
        }
        text += "]);\n";
    }
    return text;
}

void SolutionWriter::append_value(std::string& text, VariableIndex index,
                                  const Solution& solution) const {
    switch (model_.variables[index].type) {
    case VariableType::boolean:
        text += solution.integer(index) != 0 ? "true" : "false";
        break;
    case VariableType::set:
        text += set_text(solution.set(index));
        break;
    case VariableType::real:
        text += real_text(solution.real(index));
        break;
    default:
        text += std::to_string(solution.integer(index));
    }
}

} // namespace cptrace::flatzinc
