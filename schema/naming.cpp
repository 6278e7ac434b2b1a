#include <cptrace/schema/naming.hpp>

#include <cptrace/schema/model_notes.hpp>
#include <cptrace/schema/numbers.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace cptrace {
namespace {

std::string without_spaces(std::string_view text) {
    std::string result(text);
    std::erase(result, ' ');
    return result;
}

} // namespace

std::string operand_text(const Catalog& catalog, VariableId id) {
    const VariableDeclaration* variable = catalog.find(id);
    const std::string name = catalog.name(id);
    const bool expression =
        variable != nullptr && variable->introduced && name.find(' ') != std::string::npos;
    return expression ? "(" + name + ")" : name;
}

std::string describe(const Catalog& catalog, const Decision& decision) {
    const std::string variable = operand_text(catalog, decision.variable);
    const std::string value = catalog.value_text(decision.variable, decision.value);
    const bool member = decision.relation >= Relation::includes;
    return fmt::format("{} {} {}", member ? value : variable,
                       relation_symbols.at(number(decision.relation)), member ? variable : value);
}

std::string_view array_name(const VariableDeclaration& variable) {
    const std::string_view name = variable.name;
    return variable.introduced ? name : name.substr(0, name.find('['));
}

bool answers_to(const VariableDeclaration& variable, std::string_view name, bool or_array) {
    const std::string wanted = without_spaces(name);
    const auto matches = [&](const std::string& spelled) {
        const std::string own = without_spaces(spelled);
        return own == wanted || (or_array && !variable.introduced && own.starts_with(wanted + "["));
    };
    return matches(variable.name) ||
           std::any_of(variable.aliases.begin(), variable.aliases.end(), matches);
}

std::vector<VariableId> variables_named(const Catalog& catalog, std::string_view name) {
    std::vector<VariableId> found;
    for (const bool or_array : {false, true}) {
        for (std::uint32_t id = 0; id < catalog.variables.size(); ++id) {
            const VariableDeclaration& variable = catalog.variables[id];
            if (answers_to(variable, name, or_array) ||
                ((variable.introduced || variable.name.empty()) &&
                 operand_text(catalog, VariableId{id}) == name)) {
                found.push_back(VariableId{id});
            }
        }
        if (!found.empty()) {
            break;
        }
    }
    return found;
}

std::optional<std::int64_t> value_named(const Catalog& catalog, VariableId id,
                                        std::string_view text) {
    const VariableDeclaration* variable = catalog.find(id);
    if (variable == nullptr) {
        return std::nullopt;
    }
    if (variable->type == VariableType::real) {
        const std::optional<double> real = number_in<double>(text);
        return real && !std::isnan(*real) ? std::optional(encode_real(*real)) : std::nullopt;
    }
    if (variable->type == VariableType::boolean && (text == "true" || text == "false")) {
        return text == "true" ? 1 : 0;
    }
    if (text == absent_text && catalog.value_text(id, 0) == text) {
        return 0;
    }
    if (variable->takes_terms()) {
        const auto term = std::ranges::find(catalog.enumerations, text, &Enumeration::name);
        return term - catalog.enumerations.begin();
    }
    if (const Enumeration* names = catalog.find(variable->enumeration)) {
        const auto member = std::find(names->members.begin(), names->members.end(), text);
        if (member != names->members.end()) {
            return member - names->members.begin() + 1;
        }
    }
    return number_in<std::int64_t>(text);
}

std::optional<SourceSpan> item_span(const Catalog& catalog, FrameId path) {
    std::optional<SourceSpan> span = catalog.user_span(path);
    if (!span) {
        return span;
    }
    span->end_line = std::max(span->line, span->end_line);
    // A declaration's span stops at its name, and the frame inside it has its right-hand side.
    bool in_declaration = true;
    for (const Frame* frame : catalog.stack(path)) {
        if (in_declaration && frame->span.file == span->file && frame->span.line >= span->line) {
            span->end_line = std::max(span->end_line, frame->span.end_line);
        }
        in_declaration &= frame->kind == FrameKind::declaration;
    }
    return span;
}

std::optional<SourceSpan> inner_span(const Catalog& catalog, FrameId path) {
    std::optional<SourceSpan> innermost;
    for (const Frame* frame : catalog.stack(path)) {
        SourceSpan span = frame->span;
        if (const SourceFile* file = catalog.find(span.file);
            file != nullptr && !file->library && span.line > 0) {
            span.end_line = std::max(span.line, span.end_line);
            innermost = span;
        }
    }
    return innermost;
}

std::string capitalised(std::string text) {
    if (!text.empty()) {
        text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
    }
    return text;
}

} // namespace cptrace
