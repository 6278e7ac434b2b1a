#include <cptrace/schema/catalog.hpp>

#include <cptrace/schema/model_notes.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <iterator>

namespace cptrace {
namespace {

constexpr std::size_t most_ranges_shown = 12;
constexpr std::uint64_t most_names_in_a_row = 6;

template <class T>
void move_to_end(std::vector<T>& list, std::vector<T>& more) {
    if (list.empty()) {
        list = std::move(more);
    } else {
        list.insert(list.end(), std::make_move_iterator(more.begin()),
                    std::make_move_iterator(more.end()));
    }
}

/// A parent comes before its child, so a walk ends even in a damaged trace.
FrameId parent_of(const Frame& frame, FrameId id) {
    return frame.parent < id ? frame.parent : FrameId::none;
}

bool in_user_file(const Catalog& catalog, const Frame& frame) {
    const SourceFile* file = catalog.find(frame.span.file);
    return file != nullptr && !file->library && frame.span.line > 0;
}

/// Whether it is an optional whose 0 stands for absent, and is none of the user's values.
bool is_absent_at_zero(const Catalog& catalog, const VariableDeclaration& variable) {
    const Frame* const note = catalog.find(variable.path);
    return note != nullptr && note->value == occurs_unless_zero &&
           note->name.starts_with("occurs(");
}

} // namespace

std::size_t Catalog::size() const {
    return files.size() + frames.size() + enumerations.size() + variables.size() +
           constraints.size();
}

void Catalog::append(Catalog more) {
    move_to_end(files, more.files);
    move_to_end(frames, more.frames);
    move_to_end(enumerations, more.enumerations);
    move_to_end(variables, more.variables);
    move_to_end(constraints, more.constraints);
}

std::vector<const Frame*> Catalog::stack(FrameId path) const {
    std::vector<const Frame*> result;
    while (const Frame* frame = find(path)) {
        result.push_back(frame);
        path = parent_of(*frame, path);
    }
    std::reverse(result.begin(), result.end());
    return result;
}

std::optional<SourceSpan> Catalog::user_span(FrameId path) const {
    std::optional<SourceSpan> outermost;
    while (const Frame* frame = find(path)) {
        if (in_user_file(*this, *frame)) {
            outermost = frame->span;
        }
        path = parent_of(*frame, path);
    }
    return outermost;
}

std::string Catalog::place(FrameId path) const {
    const auto span = user_span(path);
    return span ? fmt::format("{}:{}", find(span->file)->name, span->line) : std::string();
}

std::string Catalog::loop_indices(FrameId path) const {
    std::string text;
    for (const Frame* frame : stack(path)) {
        if (frame->kind == FrameKind::loop_index && in_user_file(*this, *frame)) {
            text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", frame->name, frame->value);
        }
    }
    return text;
}

std::string Catalog::name(VariableId id) const {
    const VariableDeclaration* variable = find(id);
    return variable != nullptr && !variable->name.empty() ? variable->name
                                                          : fmt::format("v{}", number(id));
}

std::string Catalog::value_text(VariableId id, std::int64_t value) const {
    if (const VariableDeclaration* variable = find(id)) {
        if (variable->type == VariableType::real) {
            return fmt::format("{}", decode_real(value));
        }
        if (variable->type == VariableType::boolean && (value == 0 || value == 1)) {
            return value == 1 ? "true" : "false";
        }
        if (value == 0 && is_absent_at_zero(*this, *variable)) {
            return std::string(absent_text);
        }
        if (variable->takes_terms() && value >= 0 && value < std::ssize(enumerations)) {
            return enumerations[static_cast<std::size_t>(value)].name;
        }
        const Enumeration* names = find(variable->enumeration);
        if (names != nullptr && value >= 1 && value <= std::ssize(names->members)) {
            return names->members[static_cast<std::size_t>(value - 1)];
        }
    }
    return std::to_string(value);
}

std::string Catalog::values_text(VariableId id, Ranges values) const {
    const VariableDeclaration* variable = find(id);
    if (variable != nullptr && variable->takes_terms()) {
        const RangeSet others = variable->domain.values - RangeSet({values.begin(), values.end()});
        if (others.empty() || others.is_single()) {
            return others.empty() ? "any term" : "all but " + value_text(id, others.min());
        }
    }
    const bool named = variable != nullptr && (variable->type == VariableType::boolean ||
                                               find(variable->enumeration) != nullptr);
    std::vector<std::string> parts;
    for (Range range : values.first(std::min(values.size(), most_ranges_shown))) {
        if (range.low == 0 && range.high > 0 && value_text(id, 0) == absent_text) {
            parts.emplace_back(absent_text);
            range.low = 1;
        }
        const std::uint64_t count = count_values({&range, 1});
        if (count > (named ? most_names_in_a_row : 1)) {
            parts.push_back(value_text(id, range.low) + ".." + value_text(id, range.high));
            continue;
        }
        for (std::uint64_t i = 0; i < count; ++i) {
            parts.push_back(value_text(id, range.low + static_cast<std::int64_t>(i)));
        }
    }
    if (values.size() > most_ranges_shown) {
        parts.push_back(fmt::format("… {} more", count_values(values.subspan(most_ranges_shown))));
    }
    return fmt::format("{{{}}}", fmt::join(parts, ", "));
}

std::optional<ConstraintId> decision_labelled(std::string_view label) {
    if (!label.starts_with('d')) {
        return std::nullopt;
    }
    std::uint64_t ordinal = 0;
    const char* const end = label.data() + label.size();
    const auto result = std::from_chars(label.data() + 1, end, ordinal);
    return result.ec == std::errc() && result.ptr == end ? std::optional(decision_id(ordinal))
                                                         : std::nullopt;
}

std::string label(ConstraintId id) {
    if (id == ConstraintId::none) {
        return "no constraint";
    }
    return fmt::format("{}{}", is_decision(id) ? 'd' : 'c', ordinal(id));
}

} // namespace cptrace
