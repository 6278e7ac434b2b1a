#include <cptrace/solvers/flatzinc/model_facts.hpp>

#include <cptrace/solvers/flatzinc/minizinc.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <sstream>

namespace cptrace::flatzinc {
namespace {

using nlohmann::json;

constexpr std::string_view marker = "%cptrace ";
constexpr int most_members = 100'000;
constexpr std::size_t most_dimensions = 6;

/// An item that prints the marker, a question's number, and a list as JSON.
std::string question(std::size_t id, const std::string& list) {
    return fmt::format("constraint trace_stdout(\"\\n{}{} \" ++ showJSON({}) ++ \"\\n\");\n",
                       marker, id, list);
}

std::string identifier(const std::string& name) {
    return name.starts_with('\'') ? name : "'" + name + "'";
}

std::string members_of(const std::string& name) {
    return fmt::format("if card({0}) > {1} then [\"\" | cptrace_member in 1..0] else "
                       "[show(cptrace_member) | cptrace_member in {0}] endif",
                       identifier(name), most_members);
}

/// The first value and the size of each index set.
std::string shape_of(const std::string& name, std::size_t dimensions) {
    std::vector<std::string> parts;
    for (std::size_t i = 1; i <= dimensions; ++i) {
        const std::string set =
            dimensions == 1 ? fmt::format("index_set({})", identifier(name))
                            : fmt::format("index_set_{}of{}({})", i, dimensions, identifier(name));
        parts.push_back(
            fmt::format("if card({0}) = 0 then 1 else min({0}) + 0 endif, card({0})", set));
    }
    return fmt::format("[{}]", fmt::join(parts, ", "));
}

std::map<std::size_t, json> read_answers(const std::string& output) {
    std::map<std::size_t, json> answers;
    std::istringstream lines(output);
    for (std::string line; std::getline(lines, line);) {
        std::istringstream rest(line.starts_with(marker) ? line.substr(marker.size()) : "");
        if (std::size_t id = 0; rest >> id) {
            answers[id] = json::parse(rest, nullptr, false);
        }
    }
    std::erase_if(answers, [](const auto& answer) { return !answer.second.is_array(); });
    return answers;
}

bool is_enum(const std::string& name, const json& type) {
    return type.value("enum_type", "") == name;
}

std::string write_questions(const json& types) {
    std::string questions;
    std::size_t id = 0;
    for (const auto& [name, type] : types.items()) {
        const auto dimensions = type.value("dim", std::size_t{0});
        if (is_enum(name, type)) {
            questions += question(id, members_of(name));
        } else if (dimensions > 0 && dimensions <= most_dimensions) {
            questions += question(id, shape_of(name, dimensions));
        }
        ++id;
    }
    return questions;
}

ModelFacts combine(const json& types, std::map<std::size_t, json> answers) {
    ModelFacts facts;
    std::map<std::string, EnumerationId> enums;
    std::size_t id = 0;
    for (const auto& [name, type] : types.items()) {
        if (const json& members = answers[id++]; is_enum(name, type) && !members.empty()) {
            enums[name] = static_cast<EnumerationId>(facts.enumerations.size());
            facts.enumerations.push_back({name, members.get<std::vector<std::string>>()});
        }
    }
    const auto enum_named = [&](const std::string& name) {
        return enums.contains(name) ? enums.at(name) : EnumerationId::none;
    };
    id = 0;
    for (const auto& [name, type] : types.items()) {
        ModelFacts::Declaration& declaration = facts.declarations[name];
        declaration.enumeration = enum_named(type.value("enum_type", ""));
        const json& shape = answers[id++];
        const json kinds = type.value("dims", json::array());
        for (std::size_t i = 0; !is_enum(name, type) && 2 * i + 1 < shape.size(); ++i) {
            declaration.index_sets.push_back(
                {shape[2 * i], shape[2 * i + 1], enum_named(i < kinds.size() ? kinds[i] : "")});
        }
    }
    return facts;
}

} // namespace

const ModelFacts::Declaration* ModelFacts::find(std::string_view name) const {
    const auto found = declarations.find(name);
    return found == declarations.end() ? nullptr : &found->second;
}

std::string ModelFacts::value_text(EnumerationId enumeration, std::int64_t value) const {
    if (enumeration != EnumerationId::none) {
        const auto& members = enumerations[number(enumeration)].members;
        if (value >= 1 && value <= std::ssize(members)) {
            return members[static_cast<std::size_t>(value - 1)];
        }
    }
    return std::to_string(value);
}

ModelFacts learn_facts(const MiniZinc& minizinc, const std::vector<std::string>& model_arguments) {
    const auto run = [&](const std::string& job, std::vector<std::string> arguments) {
        arguments.insert(arguments.end(), model_arguments.begin(), model_arguments.end());
        return minizinc.run(job, std::move(arguments)).output;
    };
    try {
        const json types =
            json::parse(run("types", {"--model-types-only"})).at("var_types").at("vars");
        std::string questions = write_questions(types);
        if (questions.empty()) {
            return {};
        }
        questions += "constraint assert(false, \"answered\");\n";
        const std::string answers =
            run("facts", {"--compile", "--no-output-ozn", "--fzn", "/dev/null",
                          minizinc.folder().write("questions.mzn", questions)});
        return combine(types, read_answers(answers));
    } catch (const json::exception&) {
        // A model with an error has no types. The real compilation reports that error.
        return {};
    }
}

} // namespace cptrace::flatzinc
