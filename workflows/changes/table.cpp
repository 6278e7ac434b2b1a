// A table in place of a hot constraint or call that has a few variables with small domains.
// MiniZinc works out its rows from the same expression, so it suits any data.
#include <cptrace/workflows/changes/kinds.hpp>

#include <algorithm>

namespace cptrace::tuning {
namespace {

constexpr std::size_t most_columns = 4;
constexpr std::size_t most_tokens = 1000;
constexpr double most_rows = 20'000;

/// A variable, or an element at a fixed index.
struct Occurrence {
    Tokens place;
    const DeclaredArray* array = nullptr;
};

/// Empty if the part uses a variable in any other way, or binds names of its own.
std::vector<Occurrence> occurrences_in(const Subject& subject, Tokens part) {
    const ModelText& text = subject.text;
    std::vector<Occurrence> found;
    for (std::size_t at = part.first; at < part.end; ++at) {
        if (part.end - part.first > most_tokens || text.is(at, {"let", "|", "::", "table"}) ||
            loop_at(text, at)) {
            return {};
        }
        const auto declared = text.variables().find(text.word(at));
        if (declared == text.variables().end()) {
            continue;
        }
        const Occurrence own{{at, declared->second.is_array ? text.after(at + 1) : at + 1},
                             subject.find(text.word(at))};
        const bool is_element = text.word(at + 1) == "[" &&
                                text.find({at + 2, own.place.end - 1}, {".."}) == own.place.end - 1;
        if (own.array == nullptr || own.array->type > VariableType::boolean ||
            declared->second.is_optional || declared->second.is_array != is_element ||
            (!found.empty() && at < found.back().place.end)) {
            return {};
        }
        found.push_back(own);
    }
    return found;
}

/// One linear comparison gains nothing.
bool is_compound(const ModelText& text, Tokens part) {
    for (std::size_t at = part.first; at < part.end; ++at) {
        if (text.is(at, {"\\/", "∨", "->", "<-", "<->", "xor", "if", "*", "div", "mod"}) ||
            (text.is_name(at) && text.word(at + 1) == "(")) {
            return true;
        }
    }
    return false;
}

/// Empty if the part does not suit a table.
std::string table_call(const Subject& subject, Tokens part, const std::string& helper) {
    const ModelText& text = subject.text;
    std::vector<std::string> columns;
    std::vector<std::string> values;
    std::vector<std::string> generators;
    std::vector<Edit> edits;
    double rows = 1;
    for (const auto& [place, array] : occurrences_in(subject, part)) {
        const auto column = static_cast<std::size_t>(
            std::ranges::find(columns, text.compact(place)) - columns.begin());
        if (column == columns.size()) {
            columns.push_back(text.compact(place));
            values.push_back(text.unused_name(fmt::format("v{}", columns.size())));
            generators.push_back(values.back() + " in " +
                                 (array->type == VariableType::boolean
                                      ? "[false, true]"
                                      : "dom(" + columns.back() + ")"));
            rows *= static_cast<double>(array->largest_domain);
        }
        edits.push_back(text.replace(place, values[column]));
    }
    if (columns.size() < 2 || columns.size() > most_columns || rows > most_rows ||
        !is_compound(text, part)) {
        return {};
    }
    const bool calls = std::ranges::any_of(
        text.names_in(part), [&](const std::string& name) { return text.is_function(name); });
    const std::string next_line = text.new_line(part.first) + "    ";
    return fmt::format("{}([{}],{}[[{}][{}] | {}{} where {}({}), {} in 1..{}])", helper,
                       fmt::join(columns, ", "), next_line, fmt::join(values, ", "),
                       text.unused_name("k"), fmt::join(generators, ", "), next_line,
                       calls ? "fix" : "", text.source(part, edits), text.unused_name("k"),
                       columns.size());
}

} // namespace

void propose_table(const Subject& subject, Proposals& proposals) {
    constexpr double least_heat = 0.1;
    const ModelText& text = subject.text;
    const std::string helper = text.unused_name("is_row_of");
    std::vector<Change> changes;
    for (const ModelItem* const item : subject.hot_items(least_heat)) {
        Change change{{"table", fmt::format("use a table on line {}", item->line)},
                      fmt::format("table {}", item->whole.first)};
        change.includes = {"table.mzn"};
        change.items = {fmt::format(
            "predicate {}(array[int] of var int: x, array[int] of int: rows) =\n"
            "  if length(rows) = 0 then false\n"
            "  else table(x, array2d(1..length(rows) div length(x), index_set(x), rows)) endif;",
            helper)};
        std::size_t done = item->kind == ModelItem::Kind::constraint ? 0 : SIZE_MAX;
        for (const Tokens part : text.requirements(*item)) {
            if (const std::string call =
                    part.first >= done ? table_call(subject, part, helper) : "";
                !call.empty()) {
                change.edits.push_back(text.replace(part, call));
                change.lines.push_back(text.line(part.first));
                done = part.end;
            }
        }
        if (!change.edits.empty()) {
            changes.push_back(std::move(change));
        }
    }
    proposals.add_together_and_alone(changes);
}

} // namespace cptrace::tuning
