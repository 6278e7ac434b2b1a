#include <cptrace/cli/moment_arguments.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/naming.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>

#include <set>

namespace cptrace::cli {

void MomentArguments::add_to(Command& command, const std::string& variable_help) {
    TraceArguments::add_to(command);
    command.count("--node", node, "N", "At this node, as tree numbers them");
    command.count("--event", event, "E", "Just after this event, as dump numbers them");
    command.text("--var", variable, "NAME", variable_help);
}

void note_replay(const DetailedPath& detail, Console& console) {
    if (detail.replayed()) {
        console.message(fmt::format(
            "cptrace: the trace has no propagation events at {}, so the path to it was replayed.",
            describe(detail.moment())));
    }
}

Moment MomentArguments::moment() const {
    if (node.has_value() == event.has_value()) {
        throw Error("give one of --node N and --event E. `cptrace tree` shows the nodes.");
    }
    return {NodeId{node.value_or(UINT64_MAX)}, event.value_or(UINT64_MAX)};
}

std::vector<VariableId> variables_asked(const Source& source, const std::string& variable) {
    constexpr std::size_t most_names = 12;
    if (variable.empty()) {
        return {};
    }
    std::vector<VariableId> found = variables_named(source.catalog(), variable);
    if (!found.empty()) {
        return found;
    }
    std::set<std::string_view> arrays;
    std::vector<std::string> examples;
    for (const VariableDeclaration& each : source.catalog().variables) {
        if (!each.introduced && !each.name.empty() && arrays.insert(array_name(each)).second) {
            examples.push_back(each.name);
        }
    }
    throw Error(fmt::format("{} has no variable {}. {}", source.name(), variable,
                            examples.empty() ? "`cptrace state --all` lists its names."
                                             : "Its names are like " +
                                                   terminal::listed(examples, most_names) + "."));
}

Question question_about(const Source& source, const std::string& variable,
                        const std::string& value) {
    const Catalog& catalog = source.catalog();
    const std::vector<VariableId> variables = variables_asked(source, variable);
    if (variables.size() > 1 && catalog.name(variables[0]) != catalog.name(variables[1])) {
        throw Error(fmt::format("{} is an array. Name one element, such as {}.", variable,
                                catalog.name(variables[0])));
    }
    Question question{variables.empty() ? VariableId::none : variables[0]};
    if (!value.empty() && !variables.empty()) {
        question.value = value_named(catalog, question.variable, value);
        if (!question.value) {
            throw Error(
                fmt::format("'{}' is no value for {}, whose domain is {}", value, variable,
                            catalog.values_text(
                                variables[0], catalog.find(variables[0])->domain.values.ranges())));
        }
    }
    return question;
}

} // namespace cptrace::cli
