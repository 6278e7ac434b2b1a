#include <cptrace/analyzers/state/arrays.hpp>

#include <cptrace/schema/model_notes.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <unordered_map>
#include <unordered_set>

namespace cptrace {
namespace {

using Labels = std::vector<std::string>;
using Indices = std::vector<std::string_view>;

/// The most places that are worth listing for this many known ones. More would be nearly all gaps.
double room_for(std::size_t known) {
    return 16.0 * static_cast<double>(known) + 1024;
}

/// Calls `visit` with the position of each character that is outside all brackets and quotes, and
/// of each outermost opening bracket.
template <class Visit>
void for_each_outermost(std::string_view text, const Visit& visit) {
    int depth = 0;
    bool quoted = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        quoted = quoted != (c == '\'');
        if (!quoted && depth == 0) {
            visit(at);
        }
        depth += quoted ? 0 : c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
    }
}

/// `r[1].a` for `r[1].a[2]`. Empty unless the name ends with indices.
std::string_view array_of(std::string_view name) {
    std::size_t open = 0;
    if (name.ends_with(']')) {
        for_each_outermost(name, [&](std::size_t at) { open = name[at] == '[' ? at : open; });
    }
    return name.substr(0, open);
}

/// An index may have commas of its own, as `to_enum(W,1)` has.
Indices split_indices(std::string_view text) {
    Indices indices;
    std::size_t start = 0;
    for_each_outermost(text, [&](std::size_t at) {
        if (text[at] == ',') {
            indices.push_back(text.substr(start, at - start));
            start = at + 1;
        }
    });
    indices.push_back(text.substr(start));
    return indices;
}

/// Of each member. If they differ in number, the text between the brackets is one index.
std::vector<Indices> indices_of(const VariableGroup& group) {
    const auto inside = [&](std::string_view name) {
        return name.substr(group.array.size() + 1, name.size() - group.array.size() - 2);
    };
    std::vector<Indices> all;
    bool alike = true;
    for (const VariableGroup::Member& member : group.members) {
        all.push_back(split_indices(inside(member.name)));
        alike &= all.back().size() == all.front().size();
    }
    for (std::size_t i = 0; i < all.size() && !alike; ++i) {
        all[i] = {inside(group.members[i].name)};
    }
    return all;
}

/// The numbers from the least to the greatest. Empty unless all are plain numbers.
Labels numeric_axis(const Indices& seen) {
    std::vector<std::int32_t> numbers;
    for (const std::string_view text : seen) {
        std::from_chars(text.data(), text.data() + text.size(), numbers.emplace_back());
        if (std::to_string(numbers.back()) != text) {
            return {};
        }
    }
    std::ranges::sort(numbers);
    const bool dense =
        static_cast<double>(numbers.back()) - numbers.front() < room_for(seen.size());
    Labels labels;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        for (std::int64_t each = dense && i > 0 ? numbers[i - 1] + 1 : numbers[i];
             each <= numbers[i]; ++each) {
            labels.push_back(std::to_string(each));
        }
    }
    return labels;
}

/// The indices of one dimension in order, with those between the ones that were seen.
Labels axis_of(const Catalog& catalog, const std::string& noted_as, const Indices& seen) {
    const std::unordered_set<std::string_view> wanted(seen.begin(), seen.end());
    const auto is_wanted = [&](const std::string& member) { return wanted.contains(member); };
    const auto has_all = [&](const Enumeration& names) {
        return std::ranges::count_if(names.members, is_wanted) == std::ssize(wanted);
    };
    const std::vector<Enumeration>& all = catalog.enumerations;
    if (const auto noted = std::ranges::find(all, noted_as, &Enumeration::name);
        noted != all.end() && has_all(*noted)) {
        return noted->members;
    }
    if (Labels numbers = numeric_axis(seen); !numbers.empty()) {
        return numbers;
    }
    if (const auto names = std::ranges::find_if(all, has_all); names != all.end()) {
        const Labels& members = names->members;
        return {std::find_if(members.begin(), members.end(), is_wanted),
                std::find_if(members.rbegin(), members.rend(), is_wanted).base()};
    }
    return {seen.begin(), seen.end()};
}

void add_axis(ArrayLayout& layout, const Catalog& catalog, std::string_view array,
              const std::vector<Indices>& indices) {
    const std::size_t dimension = layout.axes.size();
    std::unordered_map<std::string_view, std::uint32_t> positions;
    Indices seen;
    for (const Indices& each : indices) {
        if (positions.try_emplace(each[dimension]).second) {
            seen.push_back(each[dimension]);
        }
    }
    const Labels& labels = layout.axes.emplace_back(
        axis_of(catalog, index_set_name(array, dimension, indices.front().size()), seen));
    for (std::uint32_t at = 0; at < labels.size(); ++at) {
        positions[labels[at]] = at;
    }
    for (std::size_t i = 0; i < indices.size(); ++i) {
        layout.elements[i].place.push_back(positions[indices[i][dimension]]);
    }
}

/// MiniZinc's arrays have an element at every place.
void add_missing(ArrayLayout& layout, std::string_view array) {
    double places = 1;
    for (const Labels& axis : layout.axes) {
        places *= static_cast<double>(axis.size());
    }
    if (places > room_for(layout.elements.size())) {
        return;
    }
    std::vector<bool> taken(static_cast<std::size_t>(places));
    for (const Element& element : layout.elements) {
        std::size_t position = 0;
        for (std::size_t i = 0; i < layout.axes.size(); ++i) {
            position = position * layout.axes[i].size() + element.place[i];
        }
        taken[position] = true;
    }
    for (std::size_t position = 0; position < taken.size(); ++position) {
        if (taken[position]) {
            continue;
        }
        std::vector<std::uint32_t> place(layout.axes.size());
        Indices labels(place.size());
        for (std::size_t i = place.size(), rest = position; i-- > 0;
             rest /= layout.axes[i].size()) {
            place[i] = static_cast<std::uint32_t>(rest % layout.axes[i].size());
            labels[i] = layout.axes[i][place[i]];
        }
        layout.elements.push_back(
            {fmt::format("{}[{}]", array, fmt::join(labels, ",")), VariableId::none, place});
    }
}

} // namespace

std::vector<VariableGroup> variable_groups(const Catalog& catalog) {
    std::vector<VariableGroup> groups;
    std::unordered_map<std::string_view, std::size_t> positions;
    const auto add = [&](std::string_view array, std::string_view name, std::uint32_t id) {
        const std::size_t at = array.empty()
                                   ? groups.size()
                                   : positions.try_emplace(array, groups.size()).first->second;
        if (at == groups.size()) {
            groups.push_back({array});
        }
        groups[at].members.push_back({name, VariableId{id}});
    };
    for (std::uint32_t id = 0; id < catalog.variables.size(); ++id) {
        const VariableDeclaration& variable = catalog.variables[id];
        add(variable.introduced ? std::string_view() : array_of(variable.name), variable.name, id);
        for (const std::string& alias : variable.aliases) {
            add(array_of(alias), alias, id);
        }
    }
    return groups;
}

ArrayLayout lay_out(const Catalog& catalog, const VariableGroup& group) {
    ArrayLayout layout;
    bool compiled = false;
    for (const auto& [name, id] : group.members) {
        layout.elements.push_back({std::string(name), id});
        compiled |= !catalog.find(id)->solver_name.empty();
    }
    if (group.array.empty()) {
        return layout;
    }
    const std::vector<Indices> indices = indices_of(group);
    while (layout.axes.size() < indices.front().size()) {
        add_axis(layout, catalog, group.array, indices);
    }
    if (compiled) {
        add_missing(layout, group.array);
    }
    std::ranges::stable_sort(layout.elements,
                             [](const Element& a, const Element& b) { return a.place < b.place; });
    return layout;
}

} // namespace cptrace
