#include <cptrace/solvers/minizinc/naming/model_facts.hpp>

#include <cptrace/solvers/minizinc/minizinc.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <sstream>

namespace cptrace::flatzinc {
namespace {

using nlohmann::json;

constexpr std::string_view marker = "%cptrace ";
constexpr int most_members = 100'000;
constexpr std::size_t most_dimensions = 6;

std::string_view unquoted(std::string_view name) {
    return name.size() > 1 && name.starts_with('\'') ? name.substr(1, name.size() - 2) : name;
}

std::string identifier(std::string_view name) {
    return fmt::format("'{}'", unquoted(name));
}

std::string members_of(const std::string& name) {
    return fmt::format("if card({0}) > {1} then [\"\" | cptrace_member in 1..0] else "
                       "[show(cptrace_member) | cptrace_member in {0}] endif",
                       identifier(name), most_members);
}

/// The first value and the size of each index set.
std::string shape_of(const std::string& array, std::size_t dimensions) {
    std::vector<std::string> parts;
    for (std::size_t i = 1; i <= dimensions; ++i) {
        const std::string set = dimensions == 1
                                    ? fmt::format("index_set({})", array)
                                    : fmt::format("index_set_{}of{}({})", i, dimensions, array);
        parts.push_back(
            fmt::format("if card({0}) = 0 then 1 else min({0}) + 0 endif, card({0})", set));
    }
    return fmt::format("[{}]", fmt::join(parts, ", "));
}

/// Reads the types twice: once to gather questions for MiniZinc, and again with its answers.
class Interview {
public:
    Interview(const json& types, const std::set<std::string>& declared_enums) : types_(types) {
        for (const std::string& name : declared_enums) {
            add_enum(name);
        }
        for (const json& type : types) {
            add_enums_in(type);
        }
    }

    [[nodiscard]] std::string questions() {
        (void)facts();
        return std::move(questions_);
    }

    void hear(const std::string& output) {
        std::istringstream lines(output);
        for (std::string line; std::getline(lines, line);) {
            std::istringstream rest(line.starts_with(marker) ? line.substr(marker.size()) : "");
            if (std::size_t id = 0; rest >> id) {
                answers_[id] = json::parse(rest, nullptr, false);
            }
        }
    }

    /// After `facts`.
    [[nodiscard]] bool is_answered() const {
        return std::ranges::all_of(answers_,
                                   [](const auto& each) { return each.second.is_array(); });
    }

    [[nodiscard]] ModelFacts facts() {
        asked_ = 0;
        ModelFacts facts;
        for (auto& [name, id] : enums_) {
            if (const json members = ask(members_of(name)); !members.empty()) {
                id = static_cast<EnumerationId>(facts.enumerations.size());
                facts.enumerations.push_back({name, members.get<std::vector<std::string>>()});
            }
        }
        for (const auto& [name, type] : types_.items()) {
            const std::string plain(unquoted(name));
            facts.declarations[plain] = enums_.contains(plain)
                                            ? ModelFacts::Declaration{enums_[plain]}
                                            : read(type, identifier(name), "true");
        }
        return facts;
    }

private:
    /// An enum is a set. Since 2.7 only the things that use it say that it is an enum.
    void add_enum(std::string_view name) {
        if (const std::string plain(unquoted(name));
            types_.contains(plain) || types_.contains(identifier(name))) {
            enums_.emplace(plain, EnumerationId::none);
        }
    }

    void add_enums_in(const json& type) {
        add_enum(type.value("enum_type", ""));
        for (const json& dimension : type.value("dims", json::array())) {
            add_enum(dimension.get<std::string>());
        }
        for (const json& field : type.value("field_types", json::array())) {
            add_enums_in(field);
        }
    }

    [[nodiscard]] EnumerationId enum_named(const std::string& name) const {
        const auto found = enums_.find(std::string(unquoted(name)));
        return found == enums_.end() ? EnumerationId::none : found->second;
    }

    /// The answer is a list, which is empty until MiniZinc has given it.
    json ask(const std::string& list) {
        questions_ += fmt::format("constraint trace(\"\\n{}{} \" ++ showJSON({}) ++ \"\\n\");\n",
                                  marker, asked_, list);
        const json& answer = answers_[asked_++];
        return answer.is_array() ? answer : json::array();
    }

    /// Of the value of an expression, which is defined only if the guard holds.
    ModelFacts::Declaration read(const json& type, std::string expression, std::string guard) {
        ModelFacts::Declaration declaration{enum_named(type.value("enum_type", ""))};
        declaration.dimensions = type.value("dim", std::size_t{0});
        if (declaration.dimensions > 0 && declaration.dimensions <= most_dimensions) {
            const json shape = ask(fmt::format("if {} then {} else [0] endif", guard,
                                               shape_of(expression, declaration.dimensions)));
            const json kinds = type.value("dims", json::array());
            for (std::size_t i = 0; 2 * i + 1 < shape.size(); ++i) {
                declaration.index_sets.push_back(
                    {shape[2 * i], shape[2 * i + 1], enum_named(i < kinds.size() ? kinds[i] : "")});
            }
        }
        if (declaration.dimensions > 0) {
            guard = fmt::format("if {} then length({}) > 0 else false endif", guard, expression);
            expression = fmt::format("array1d({})[1]", expression);
        }
        const json fields = type.value("field_types", json::array());
        for (const auto& [key, field] : fields.items()) {
            const std::string name =
                fields.is_array() ? std::to_string(declaration.fields.size() + 1) : key;
            const std::string access = fields.is_array() ? name : identifier(name);
            declaration.fields.push_back(
                read(field, fmt::format("({}).{}", expression, access), guard));
            declaration.fields.back().field_name = name;
        }
        return declaration;
    }

    const json& types_;
    std::map<std::string, EnumerationId> enums_;
    std::string questions_;
    std::size_t asked_ = 0;
    std::map<std::size_t, json> answers_;
};

/// As `--model-types-only` gives them.
json types_with(const WrittenTypes& written) {
    json types = json::object();
    for (const auto& [name, type] : written.declarations) {
        types[name] = {{"dim", type.index_enumerations.size()},
                       {"dims", type.index_enumerations},
                       {"enum_type", type.enumeration}};
    }
    return types;
}

} // namespace

const ModelFacts::Declaration* ModelFacts::find(std::string_view name) const {
    const auto found = declarations.find(unquoted(name));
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

std::string ModelFacts::index_text(std::span<const IndexSet> sets, std::int64_t position) const {
    std::vector<std::string> indices(sets.size());
    for (std::size_t i = sets.size(); i-- > 0;) {
        const std::int64_t size = std::max<std::int64_t>(sets[i].size, 1);
        indices[i] = value_text(sets[i].enumeration, sets[i].first + position % size);
        position /= size;
    }
    return fmt::format("[{}]", sets.empty() ? std::to_string(position + 1)
                                            : fmt::format("{}", fmt::join(indices, ",")));
}

std::optional<ModelFacts::Part> ModelFacts::part(std::string_view name,
                                                 std::span<const std::int64_t> positions) const {
    const Declaration* declaration = find(name);
    if (declaration == nullptr) {
        return positions.size() > 1
                   ? std::nullopt
                   : std::optional(Part{positions.empty() ? "" : index_text({}, positions[0])});
    }
    Part part;
    bool is_array = declaration->dimensions > 0;
    for (const std::int64_t position : positions) {
        if (is_array) {
            part.suffix += index_text(declaration->index_sets, position);
            is_array = false;
        } else if (position < std::ssize(declaration->fields)) {
            declaration = &declaration->fields[static_cast<std::size_t>(position)];
            part.suffix += "." + declaration->field_name;
            is_array = declaration->dimensions > 0;
        } else {
            return std::nullopt;
        }
    }
    part.enumeration = declaration->enumeration;
    return is_array || !declaration->fields.empty() ? std::nullopt : std::optional(part);
}

ModelFacts learn_facts_and_enums(const MiniZinc& minizinc,
                                 const std::vector<std::string>& model_arguments,
                                 const std::set<std::string>& declared_enums) {
    const auto run = [&](const std::string& job, std::vector<std::string> arguments) {
        arguments.insert(arguments.end(), model_arguments.begin(), model_arguments.end());
        return minizinc.run(job, std::move(arguments));
    };
    try {
        const json types =
            json::parse(run("types", {"--model-types-only"}).output).at("var_types").at("vars");
        Interview interview(types, declared_enums);
        if (std::string questions = interview.questions(); !questions.empty()) {
            questions += "constraint assert(false, \"answered\");\n";
            interview.hear(run("facts", {"--compile", "--no-output-ozn", "--fzn", "/dev/null",
                                         minizinc.folder().write("questions.mzn", questions)})
                               .errors);
        }
        return interview.facts();
    } catch (const json::exception&) {
        // A model with an error has no types. The real compilation reports that error.
        return {};
    }
}

std::string questions_about(const WrittenTypes& written) {
    const json types = types_with(written);
    return Interview(types, {}).questions();
}

std::optional<ModelFacts> facts_in(const std::string& output, const WrittenTypes& written) try {
    const json types = types_with(written);
    Interview interview(types, {});
    interview.hear(output);
    ModelFacts facts = interview.facts();
    return interview.is_answered() ? std::optional(std::move(facts)) : std::nullopt;
} catch (const json::exception&) {
    return std::nullopt;
}

ModelFacts learn_facts(const MiniZinc& minizinc, const std::vector<std::string>& model_arguments) {
    return learn_facts_and_enums(minizinc, model_arguments, {});
}

} // namespace cptrace::flatzinc
