#include <cptrace/viewers/tools/framework/moments.hpp>

#include <cptrace/schema/naming.hpp>
#include <cptrace/schema/outside_solver.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>

#include <set>

namespace cptrace::tools {

std::vector<Parameter> moment_parameters(const std::string& variable_help,
                                         const std::vector<Parameter>& others) {
    std::vector<Parameter> all{
        Parameter::count("node", "N", "At this node, as tree numbers them"),
        Parameter::count("event", "E", "Just after this event, as dump numbers them"),
        Parameter::text("var", "NAME", variable_help)};
    all.insert(all.end(), others.begin(), others.end());
    return all;
}

DetailedPath& path_asked(const Call& call) {
    const std::optional<std::uint64_t> node = call.arguments.count("node");
    const std::optional<std::uint64_t> event = call.arguments.count("event");
    if (node.has_value() == event.has_value()) {
        throw Error("give one of --node N and --event E. `cptrace tree` shows the nodes.");
    }
    if (!unreported(call.session.header()).empty()) {
        call.session.require({Port::reduce});
    }
    DetailedPath& detail =
        call.session.path_to({NodeId{node.value_or(UINT64_MAX)}, event.value_or(UINT64_MAX)});
    if (detail.replayed()) {
        call.reply.note(fmt::format(
            "the trace has no propagation events at {}, so the path to it was replayed.",
            describe(detail.moment())));
    }
    return detail;
}

std::vector<VariableId> variables_asked(Session& session, const std::string& variable) {
    constexpr std::size_t most_names = 12;
    if (variable.empty()) {
        return {};
    }
    std::vector<VariableId> found = variables_named(session.catalog(), variable);
    if (!found.empty()) {
        return found;
    }
    std::set<std::string_view> arrays;
    std::vector<std::string> examples;
    for (const VariableDeclaration& each : session.catalog().variables) {
        if (!each.introduced && !each.name.empty() && arrays.insert(array_name(each)).second) {
            examples.push_back(each.name);
        }
    }
    throw Error(fmt::format("{} has no variable {}. {}", session.name(), variable,
                            examples.empty() ? "`cptrace state --all` lists its names."
                                             : "Its names are like " +
                                                   terminal::listed(examples, most_names) + "."));
}

Question question_about(Session& session, const std::string& variable, const std::string& value) {
    const Catalog& catalog = session.catalog();
    const std::vector<VariableId> variables = variables_asked(session, variable);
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

} // namespace cptrace::tools
