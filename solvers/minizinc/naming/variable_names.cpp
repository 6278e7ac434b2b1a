#include <cptrace/solvers/minizinc/naming/variable_names.hpp>

#include <cptrace/schema/model_notes.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <utility>

namespace cptrace::flatzinc {
namespace {

/// An expression longer than this gives way to the source text, which is cut to the same length.
constexpr std::size_t longest_name = 70;
constexpr std::size_t longest_declaration = 400;
/// Of definitions that wait on one another.
constexpr unsigned deepest = 100;
constexpr std::size_t most_aliases = 16;

/// The position that an `il|3` step gives in an array, or -1.
std::int64_t element_position(const PathStep& step) {
    std::int64_t position = -1;
    if (step.file.empty() && step.what.starts_with("il|")) {
        std::from_chars(step.what.data() + 3, step.what.data() + step.what.size(), position);
    }
    return position;
}

/// A path that only points at a top-level declaration, or at an element or a field within it.
struct DeclaredAt {
    std::string_view name;
    std::vector<std::int64_t> positions;
};

DeclaredAt declared_at(std::string_view path) {
    const auto first = take_step(path);
    if (!first || !first->what.starts_with("id|")) {
        return {};
    }
    DeclaredAt found{first->what.substr(3)};
    while (const auto step = take_step(path)) {
        // A record within an array or another record is a declaration that the compiler made.
        const bool inner = step->file.empty() && step->what.starts_with("id|");
        if (const std::int64_t position = element_position(*step); position >= 0) {
            found.positions.push_back(position);
        } else if (step->what != "vd" && !inner) {
            return {};
        }
    }
    return is_generated(found.name) ? DeclaredAt{} : found;
}

std::string cut(std::string text) {
    if (text.size() > longest_name) {
        std::size_t end = longest_name;
        while (end > 0 && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80) {
            --end;
        }
        text.replace(end, std::string::npos, "…");
    }
    return text;
}

/// The identifier that ends the text of a declaration, such as `var 1..4: z`, or empty.
std::string declared_identifier(const std::string& text) {
    const std::size_t start = text.find_last_of(": ") + 1;
    const bool whole = start > 0 && text.find(':') != std::string::npos && !text.ends_with("…");
    return whole ? text.substr(start) : std::string();
}

} // namespace

VariableNames::VariableNames(const Model& model, const ModelFacts& facts, const Catalog& catalog,
                             SourcePaths& paths)
    : model_(model), facts_(facts), catalog_(catalog), paths_(paths),
      entries_(model.variables.size()), definitions_(model.variables.size()) {
    for (VariableIndex index = 0; index < model.variables.size(); ++index) {
        name_scalar(index);
    }
    name_arrays();
    name_optionals();
    for (const Variable& variable : model.variables) {
        if (const Entry& own = entries_[variable.representative]; own.declared) {
            paths.name_identifier(variable.name, own.name.text);
        }
    }
    find_definitions();
}

const VariableNames::Entry& VariableNames::entry(VariableIndex index) {
    index = model_.representative(index);
    if (entries_[index].name.text.empty()) {
        Expression name = derive(index);
        // A definition that leads back to its own variable has named it on the way.
        if (entries_[index].name.text.empty()) {
            if (!model_.variables[index].name.empty()) {
                const std::uint32_t use = ++uses_[name.text];
                name.text += use > 1 ? fmt::format(" #{}", use) : "";
            }
            entries_[index].name = std::move(name);
        }
    }
    return entries_[index];
}

std::string VariableNames::value_of(VariableIndex index, std::int64_t value) {
    return facts_.value_text(entries_[model_.representative(index)].enumeration, value);
}

std::string VariableNames::array_name(const Value& array) {
    const auto found = array_names_.find(array.payload);
    return found == array_names_.end() || array.size == 0 ? std::string() : found->second;
}

void VariableNames::name_scalar(VariableIndex index) {
    const Variable& variable = model_.variables[index];
    const DeclaredAt at = declared_at(variable.path);
    if (!is_generated(variable.name) && variable.name != "_objective") {
        declare(index, enumeration_of(variable.name), std::string(variable.name));
    } else if (at.name == "_objective" || variable.name == "_objective") {
        declare(index, EnumerationId::none,
                facts_.find("objective") == nullptr ? "objective" : "the objective");
    } else if (const auto part = facts_.part(at.name, at.positions); part && !at.name.empty()) {
        declare(index, part->enumeration, unescape(at.name) + part->suffix);
    }
}

void VariableNames::name_arrays() {
    std::multimap<std::string_view, std::string_view> printed_as;
    for (const OptionalVariable& printed : facts_.optionals) {
        const ModelFacts::Declaration* const facts = facts_.find(printed.name);
        if (printed.position < 0 && facts != nullptr && !facts->index_sets.empty()) {
            printed_as.emplace(printed.value, printed.name);
        }
    }
    for (const Array& array : model_.arrays) {
        const DeclaredAt at = declared_at(array.path);
        name_elements(array, !is_generated(array.name) ? array.name
                             : at.positions.empty()    ? at.name
                                                       : std::string_view());
        for (auto [each, end] = printed_as.equal_range(array.name); each != end; ++each) {
            name_elements(array, each->second);
        }
    }
}

void VariableNames::name_elements(const Array& array, std::string_view name) {
    const ModelFacts::Declaration* const facts = facts_.find(name);
    if (name.empty() || array.elements.size == 0 || (facts != nullptr && !facts->fields.empty())) {
        return;
    }
    array_names_[array.elements.payload] = name;
    std::vector<ModelFacts::IndexSet> sets;
    if (facts != nullptr && !facts->index_sets.empty()) {
        sets = facts->index_sets;
    } else {
        for (const Range& range : array.index_sets) {
            const auto size = std::min<std::uint64_t>(count_values({&range, 1}), INT64_MAX);
            sets.push_back({range.low, static_cast<std::int64_t>(size)});
        }
    }
    const EnumerationId enumeration = enumeration_of(name);
    std::int64_t position = 0;
    for (const Value& element : model_.elements(array.elements)) {
        if (array.of_variables) {
            declare(element.variable(), enumeration,
                    unescape(name) + facts_.index_text(sets, position++));
        }
    }
}

void VariableNames::name_optionals() {
    std::unordered_map<std::string_view, VariableIndex> by_name;
    for (VariableIndex index = 0; index < model_.variables.size() && !facts_.optionals.empty();
         ++index) {
        if (!model_.variables[index].name.empty()) {
            by_name.emplace(model_.variables[index].name, index);
        }
    }
    for (const OptionalVariable& optional : facts_.optionals) {
        const auto part = facts_.part(optional.name, optional.positions());
        if (!part) {
            continue;
        }
        const std::string name = optional.name + part->suffix;
        if (const auto value = by_name.find(optional.value);
            value != by_name.end() && optional.member) {
            if (Entry& entry = entries_[model_.representative(value->second)];
                entry.name.text.empty()) {
                entry.name = {
                    facts_.value_text(part->enumeration, *optional.member) + " in " + name, true};
            }
        } else if (value != by_name.end()) {
            declare(value->second, part->enumeration, name);
        }
        if (const auto occurs = by_name.find(optional.occurs); occurs != by_name.end()) {
            declare(occurs->second, EnumerationId::none, occurs_name(name));
        }
    }
}

EnumerationId VariableNames::enumeration_of(std::string_view declaration) const {
    const ModelFacts::Declaration* const facts = facts_.find(declaration);
    return facts != nullptr ? facts->enumeration : EnumerationId::none;
}

void VariableNames::declare(VariableIndex index, EnumerationId enumeration, std::string name) {
    Entry& entry = entries_[model_.representative(index)];
    if (entry.enumeration == EnumerationId::none) {
        entry.enumeration = enumeration;
    }
    if (!entry.declared) {
        uses_[name] = 1;
        entry.name.text = std::move(name);
        entry.declared = true;
    } else if (name != entry.name.text && entry.aliases.size() < most_aliases &&
               std::count(entry.aliases.begin(), entry.aliases.end(), name) == 0) {
        entry.aliases.push_back(std::move(name));
    }
}

void VariableNames::find_definitions() {
    for (const Constraint& constraint : model_.constraints) {
        const VariableIndex result = result_of(model_, constraint);
        if (result != no_variable) {
            const Constraint*& definition = definitions_[model_.representative(result)];
            if (definition == nullptr || constraint.defines == result) {
                definition = &constraint;
            }
        }
    }
}

Expression VariableNames::derive(VariableIndex index) {
    const Variable& variable = model_.variables[index];
    if (variable.name.empty()) {
        return constant(index);
    }
    Expression defined;
    const Constraint* definition = std::exchange(definitions_[index], nullptr);
    if (definition != nullptr && depth_ < deepest) {
        ++depth_;
        defined = write_definition(model_, *definition, *this);
        --depth_;
    }
    const bool whole =
        defined.text.size() <= longest_name && defined.text.find("…") == std::string::npos;
    if (whole && !defined.text.empty()) {
        return defined;
    }
    if (Expression written = from_source(index, !defined.text.empty()); !written.text.empty()) {
        return written;
    }
    if (!defined.text.empty()) {
        return {cut(defined.text), true};
    }
    // With no source to point to, only FlatZinc that the user gave has names of its own to show.
    return {facts_.declarations.empty() && catalog_.frames.empty() ? std::string(variable.name)
                                                                   : "an introduced variable"};
}

Expression VariableNames::from_source(VariableIndex index, bool is_defined) {
    std::string_view path = model_.variables[index].path;
    const FrameId innermost = paths_.add(path);
    const Frame* maker = nullptr;
    const Frame* library_call = nullptr;
    for (const Frame* frame : catalog_.stack(innermost)) {
        if (catalog_.find(frame->span.file)->library) {
            library_call = frame->kind == FrameKind::call ? frame : library_call;
        } else if (frame->kind != FrameKind::loop_index && frame->name != "lin_exp") {
            // The span of `lin_exp` is that of a sum's first term, so the sum around it is better.
            maker = frame;
            library_call = nullptr;
        }
    }
    if (maker == nullptr) {
        return {};
    }
    Expression name{paths_.text(maker->span, longest_name), true};
    if (maker->kind == FrameKind::declaration) {
        const std::string local =
            declared_identifier(paths_.text(maker->span, longest_declaration));
        name = local.empty() ? name : Expression{local};
        while (const auto step = take_step(path)) {
            if (const std::int64_t at = element_position(*step); at >= 0 && path.empty()) {
                name.text = local_element(maker->span, name.text, at);
            }
        }
    } else if (library_call != nullptr && (!is_defined || library_call->name.starts_with("fzn_"))) {
        name.text = "part of " + name.text;
    }
    const std::string indices = catalog_.loop_indices(innermost);
    name.text += fmt::format("{}{{line {}{}{}}}", name.text.empty() ? "" : " ", maker->span.line,
                             indices.empty() ? "" : ", ", indices);
    return name;
}

/// A path gives only an element's position. Its index is known if the declaration starts like
/// `array[2..n]` or `array[Enum]`.
std::string VariableNames::local_element(SourceSpan declaration, const std::string& name,
                                         std::int64_t position) {
    // The span leaves out the index sets.
    declaration.column = 1;
    std::string set = paths_.text(declaration, longest_declaration);
    std::erase(set, ' ');
    constexpr std::string_view opening = "array[";
    const std::size_t open = set.ends_with("…") ? std::string::npos : set.rfind(opening);
    set.erase(0, open == std::string::npos ? open : open + opening.size());
    set.resize(std::min(set.size(), set.find(']')));
    std::int64_t first = 0;
    const auto read = std::from_chars(set.data(), set.data() + set.size(), first);
    if (read.ec == std::errc() && std::string_view(read.ptr).starts_with("..") &&
        set.find(',') == std::string::npos) {
        return fmt::format("{}[{}]", name, first + position);
    }
    const EnumerationId named = enumeration_of(set);
    return named != EnumerationId::none && facts_.enumerations[number(named)].name == set
               ? fmt::format("{}[{}]", name, facts_.value_text(named, position + 1))
               : fmt::format("array1d({})[{}]", name, position + 1);
}

Expression VariableNames::constant(VariableIndex index) const {
    const Variable& variable = model_.variables[index];
    Catalog alone;
    alone.variables.push_back({.type = variable.type});
    const RangeSet& values = variable.domain.values;
    return {variable.type != VariableType::set && values.is_single()
                ? alone.value_text(VariableId{0}, values.min())
                : alone.values_text(VariableId{0}, values.ranges())};
}

} // namespace cptrace::flatzinc
