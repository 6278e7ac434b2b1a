#include <cptrace/solvers/minizinc/source/declared_variables.hpp>

namespace cptrace::flatzinc {
namespace {

using NameSet = std::set<std::string_view>;

/// Whether a type has `var` in it, or names an alias that has.
bool holds_variables(const TokenText& text, Tokens type, const NameSet& variable_aliases) {
    for (std::size_t at = type.first; at < type.end; ++at) {
        if (text.word(at) == "var" || variable_aliases.contains(text.word(at))) {
            return true;
        }
    }
    return false;
}

void read_variable_type(const TokenText& text, Tokens type, const NameSet& aliases,
                        DeclaredVariable& variable) {
    using Base = DeclaredVariable::Base;
    if (text.is(type.first, {"array", "list"})) {
        const std::size_t of = text.find(type, {"of"});
        for (const Tokens each : text.split({type.first + 2, of - 1}, {","})) {
            variable.index_sets.push_back(text.whole_text(each));
        }
        variable.index_sets.resize(std::max<std::size_t>(variable.index_sets.size(), 1), "int");
        type.first = of + 1;
    }
    for (; type.first < type.end && text.is(type.first, {"var", "opt", "set", "of"});
         ++type.first) {
        variable.is_optional |= text.word(type.first) == "opt";
        variable.is_set |= text.word(type.first) == "set";
    }
    const std::string_view first = text.word(type.first);
    const bool is_other = type.empty() || aliases.contains(first) ||
                          text.is(type.first, {"record", "tuple", "any", "array"});
    variable.base = is_other           ? Base::other
                    : first == "int"   ? Base::integer
                    : first == "bool"  ? Base::boolean
                    : first == "float" ? Base::real
                                       : Base::ranged;
    variable.domain = variable.base == Base::ranged ? type : Tokens();
}

} // namespace

std::string_view without_quotes(std::string_view name) {
    return name.size() > 1 && name.starts_with('\'') ? name.substr(1, name.size() - 2) : name;
}

std::string_view name_declared_by(const ModelItems& model, const ModelItem& item) {
    const TokenText text = model.text(item.file);
    return item.kind == ModelItem::Kind::declaration ? text.word(text.find(item.whole, {":"}) + 1)
           : text.word(item.whole.first) == "enum"   ? text.word(item.whole.first + 1)
                                                     : "";
}

std::vector<DeclaredVariable> declared_variables(const ModelItems& model) {
    NameSet aliases;
    NameSet variable_aliases;
    NameSet assigned;
    for (const ModelItem& item : model.items()) {
        const TokenText text = model.text(item.file);
        const std::size_t second = item.whole.first + 1;
        if (text.word(item.whole.first) == "type") {
            aliases.insert(text.word(second));
            if (holds_variables(text, item.whole, variable_aliases)) {
                variable_aliases.insert(text.word(second));
            }
        } else if (text.word(second) == "=") {
            assigned.insert(text.word(item.whole.first));
        }
    }
    std::vector<DeclaredVariable> variables;
    for (const ModelItem& item : model.items()) {
        const TokenText text = model.text(item.file);
        const Tokens type{item.whole.first, text.find(item.whole, {":"})};
        if (item.kind != ModelItem::Kind::declaration ||
            (!holds_variables(text, type, variable_aliases) && text.word(type.end - 1) != "any")) {
            continue;
        }
        DeclaredVariable& variable =
            variables.emplace_back(DeclaredVariable{std::string(text.word(type.end + 1)), &item});
        read_variable_type(text, type, aliases, variable);
        variable.is_defined = text.find({type.end, item.whole.end}, {"="}) < item.whole.end ||
                              assigned.contains(variable.name);
    }
    return variables;
}

} // namespace cptrace::flatzinc
