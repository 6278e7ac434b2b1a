#include <cptrace/analyzers/profile/rows.hpp>

#include <cptrace/schema/naming.hpp>

#include <algorithm>
#include <map>

namespace cptrace {
namespace {

constexpr std::string_view no_line = "(no line in the model)";

/// A row that has only a place.
ProfileRow placed(const std::optional<SourceSpan>& span) {
    ProfileRow row;
    if (span) {
        row.file = span->file;
        row.line = span->line;
        row.last_line = span->end_line;
    }
    return row;
}

template <auto SpanOf>
std::vector<ProfileRow> by_line(const Catalog& catalog, std::span<const Cost> costs) {
    std::map<std::pair<FileId, std::uint32_t>, ProfileRow> lines;
    for (std::size_t id = 0; id < costs.size(); ++id) {
        const ConstraintDeclaration& constraint = catalog.constraints[id];
        const ProfileRow place = placed(SpanOf(catalog, constraint.path));
        const auto [entry, added] = lines.try_emplace({place.file, place.line}, place);
        ProfileRow& row = entry->second;
        row.cost += costs[id];
        row.last_line = std::max(row.last_line, place.last_line);
        ++row.constraints;
        row.has_rule = row.has_rule || constraint.is_rule();
        if (!added && constraint.origin != Origin::model && constraint.name.empty()) {
            continue;
        }
        // What follows a colon names one expression of the constraint, and not the whole line.
        std::string name = constraint.name.substr(0, constraint.name.find(": "));
        if (const SourceFile* file = catalog.find(place.file);
            name.empty() && file != nullptr && file->text.empty()) {
            name = constraint.text;
        }
        if (place.file == FileId::none) {
            row.name = no_line;
        } else if (added) {
            row.name = name;
        } else if (name != row.name) {
            row.name.clear();
        }
    }
    std::vector<ProfileRow> rows;
    rows.reserve(lines.size());
    for (auto& [place, row] : lines) {
        rows.push_back(std::move(row));
    }
    return rows;
}

std::vector<ProfileRow> by_kind(const Catalog& catalog, std::span<const Cost> costs) {
    std::map<std::string_view, std::size_t> positions;
    std::vector<ProfileRow> rows;
    for (std::size_t id = 0; id < costs.size(); ++id) {
        const std::string& kind = catalog.constraints[id].kind;
        const auto [entry, added] = positions.try_emplace(kind, rows.size());
        if (added) {
            rows.push_back({.name = kind.empty() ? "(no kind)" : kind});
        }
        rows[entry->second].cost += costs[id];
        ++rows[entry->second].constraints;
    }
    return rows;
}

std::vector<ProfileRow> by_constraint(const Catalog& catalog, std::span<const Cost> costs) {
    std::vector<ProfileRow> rows;
    for (std::size_t id = 0; id < costs.size(); ++id) {
        const ConstraintDeclaration& constraint = catalog.constraints[id];
        ProfileRow& row = rows.emplace_back(placed(item_span(catalog, constraint.path)));
        row.cost = costs[id];
        row.constraint = ConstraintId{id};
        row.constraints = 1;
        row.name = constraint.text.empty() ? label(row.constraint) : constraint.text;
    }
    return rows;
}

std::vector<ProfileRow> by_variable(const Catalog& catalog, std::span<const Cost> costs) {
    std::vector<ProfileRow> rows;
    for (std::uint32_t id = 0; id < costs.size(); ++id) {
        rows.push_back({.cost = costs[id], .name = catalog.name(VariableId{id})});
    }
    return rows;
}

} // namespace

std::vector<ProfileRow> make_rows(const Catalog& catalog, Grouping by,
                                  std::span<const Cost> costs) {
    constexpr std::array makers{&by_line<item_span>, &by_constraint, &by_kind, &by_variable,
                                &by_line<inner_span>};
    std::vector<ProfileRow> rows = makers.at(number(by))(catalog, costs);
    const auto rank = [](const ProfileRow& row) {
        return std::tie(row.cost.seconds, row.cost.wakeups, row.cost.reductions, row.cost.failures);
    };
    std::stable_sort(rows.begin(), rows.end(),
                     [&](const ProfileRow& a, const ProfileRow& b) { return rank(a) > rank(b); });
    return rows;
}

std::vector<const ProfileRow*> rows_in_predicates(std::span<const ProfileRow> outer,
                                                  std::span<const ProfileRow> inner) {
    std::map<std::pair<FileId, std::uint32_t>, const ProfileRow*, std::greater<>> items;
    for (const ProfileRow& row : outer) {
        items[{row.file, row.line}] = &row;
    }
    std::vector<const ProfileRow*> rows;
    for (const ProfileRow& row : inner) {
        const auto before = items.lower_bound(std::pair(row.file, row.line));
        if (before == items.end() || before->second->file != row.file ||
            before->second->last_line < row.line) {
            rows.push_back(&row);
        }
    }
    return rows;
}

} // namespace cptrace
