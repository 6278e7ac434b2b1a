// The variables of a state, in their arrays.
#include <cptrace/analyzers/state/arrays.hpp>
#include <cptrace/viewers/server/state_parts.hpp>

#include <set>

namespace cptrace::server {
namespace {

constexpr std::size_t most_variables = 1500;
constexpr std::size_t most_in_array = 400;
constexpr std::size_t most_arrays = 200;

/// Which variables the request asks for.
class VariableFilter {
public:
    VariableFilter(const Request& request, const State& state)
        : catalog_(request.trace.catalog()), state_(state), text_(request.query.text("filter")),
          introduced_(request.query.flag("introduced")), changed_(request.query.flag("changed")) {}

    /// A missing element has no id, and never changes.
    [[nodiscard]] bool passes(std::string_view name, VariableId id) const {
        if (id == VariableId::none) {
            return !changed_ && name.find(text_) != std::string::npos;
        }
        const VariableAt* at = variable_at(state_, id);
        if (at == nullptr || (catalog_.find(id)->introduced && !introduced_) ||
            (name.empty() ? catalog_.name(id) : name).find(text_) == std::string::npos) {
            return false;
        }
        // An optional's own cell shows whether it occurs.
        constexpr std::string_view occurs = "occurs(";
        if (name.starts_with(occurs) && !introduced_ &&
            state_.optionals.contains(
                name.substr(occurs.size(), name.size() - occurs.size() - 1))) {
            return false;
        }
        return !changed_ || (state_.optionals.contains(name)
                                 ? user_variable(catalog_, state_, id, name).at.before.has_value()
                                 : at->before.has_value());
    }

private:
    const Catalog& catalog_;
    const State& state_;
    std::string text_;
    bool introduced_;
    bool changed_;
};

struct Section {
    std::string_view name;
    VariableGroup group;
    std::size_t count = 0;
};

/// The arrays with a variable that passes. Those in no array come under "" or "(introduced)".
std::vector<Section> sections_of(const Catalog& catalog, const VariableFilter& filter) {
    std::vector<Section> sections;
    std::map<std::string_view, std::size_t> loose;
    for (VariableGroup& group : variable_groups(catalog)) {
        const auto count = static_cast<std::size_t>(std::ranges::count_if(
            group.members, [&](const auto& each) { return filter.passes(each.name, each.id); }));
        if (count > 0 && !group.array.empty()) {
            sections.push_back({group.array, std::move(group), count});
        } else if (count > 0) {
            const std::string_view name =
                catalog.find(group.members[0].id)->introduced ? "(introduced)" : "";
            const auto [entry, added] = loose.try_emplace(name, sections.size());
            Section& section =
                added ? sections.emplace_back(Section{name}) : sections[entry->second];
            if (++section.count <= most_variables) {
                section.group.members.push_back(group.members[0]);
            }
        }
    }
    sections.resize(std::min(sections.size(), most_arrays));
    return sections;
}

/// The last index of an element is its `column`, and the others are its `row`.
Json cell_of(const ArrayLayout& layout, const Element& element) {
    std::string row;
    for (std::size_t i = 0; i + 1 < layout.axes.size(); ++i) {
        row += (i > 0 ? "," : "") + layout.axes[i][element.place[i]];
    }
    return {{"row", row}, {"column", layout.axes.back()[element.place.back()]}};
}

/// With at most `most` elements.
Json array_of(const Catalog& catalog, const Section& section, const VariableFilter& filter,
              VariableWriter& writer, std::size_t most) {
    Json result{{"name", section.name},
                {"count", section.count},
                {"variables", Json::array()},
                {"missing", Json::array()}};
    const ArrayLayout layout = most > 0 ? lay_out(catalog, section.group) : ArrayLayout();
    std::set<std::uint32_t> columns;
    Json rows = Json::array();
    for (const Element& element : layout.elements) {
        const bool missing = element.id == VariableId::none;
        if (result["variables"].size() == most || !filter.passes(element.name, element.id) ||
            (missing && result["missing"].size() == most)) {
            continue;
        }
        Json item =
            missing ? Json{{"name", element.name}}
                    : writer.variable(element.id, element.name.empty() ? catalog.name(element.id)
                                                                       : element.name);
        if (!layout.axes.empty()) {
            item.update(cell_of(layout, element));
            columns.insert(element.place.back());
            if (rows.empty() || rows.back() != item["row"]) {
                rows.push_back(item["row"]);
            }
        }
        result[missing ? "missing" : "variables"].push_back(std::move(item));
    }
    result["rows"] = rows;
    result["columns"] = Json::array();
    for (const std::uint32_t column : columns) {
        result["columns"].push_back(layout.axes.back()[column]);
    }
    return result;
}

} // namespace

void add_arrays(Json& result, const Request& request, const State& state) {
    const Catalog& catalog = request.trace.catalog();
    const VariableFilter filter(request, state);
    const std::vector<Section> sections = sections_of(catalog, filter);
    const std::size_t share = sections.size() == 1 ? most_variables : most_in_array;
    VariableWriter writer(catalog, state, result["enumerations"]);
    Json arrays = Json::array();
    std::size_t left = most_variables;
    for (const Section& section : sections) {
        arrays.push_back(array_of(catalog, section, filter, writer, std::min(share, left)));
        left -= arrays.back()["variables"].size();
    }
    result["arrays"] = std::move(arrays);
}

} // namespace cptrace::server
