#include <cptrace/analyzers/profile/line_costs.hpp>

#include <deque>
#include <map>

namespace cptrace {
namespace {

/// Finds the row of an item, and makes one if the profile has none.
class LineTable {
public:
    explicit LineTable(std::vector<ProfileRow>& rows) {
        for (ProfileRow& row : rows) {
            rows_[{row.file, row.line}] = &row;
        }
    }

    ProfileRow& row_for(FileId file, std::uint32_t line, std::uint32_t last_line) {
        const auto found = rows_.lower_bound({file, line});
        if (found != rows_.end() && found->first <= std::pair(file, std::max(line, last_line))) {
            return *found->second;
        }
        return *(rows_[{file, line}] = &added_.emplace_back(ProfileRow{
                     .file = file, .line = line, .last_line = std::max(line, last_line)}));
    }

    [[nodiscard]] std::vector<ProfileRow> take_added() {
        std::ranges::sort(added_, {},
                          [](const ProfileRow& row) { return std::pair(row.file, row.line); });
        return {std::make_move_iterator(added_.begin()), std::make_move_iterator(added_.end())};
    }

private:
    std::map<std::pair<FileId, std::uint32_t>, ProfileRow*> rows_;
    std::deque<ProfileRow> added_;
};

template <class Figure>
std::vector<const ProfileRow*> lines_by(const Profile& profile, const Figure& figure) {
    std::vector<const ProfileRow*> lines;
    for (const auto* const list : {&profile.rows, &profile.other_lines}) {
        for (const ProfileRow& row : *list) {
            if (figure(row) > decltype(figure(row)){}) {
                lines.push_back(&row);
            }
        }
    }
    std::ranges::stable_sort(lines, std::greater(),
                             [&](const ProfileRow* row) { return figure(*row); });
    return lines;
}

bool is_notable(const Profile& profile, const ProfileRow& row) {
    constexpr double least_compile_seconds = 0.05;
    constexpr double least_copying_seconds = 0.005;
    constexpr double least_copying_share = 0.02;
    return row.compile_seconds >= least_compile_seconds ||
           (row.cost.copying_seconds >= least_copying_seconds &&
            profile.share(row.cost.copying_seconds) >= least_copying_share);
}

} // namespace

void add_line_costs(Profile& profile, const Catalog& catalog) {
    LineTable table(profile.rows);
    for (std::size_t at = 0; profile.compilation && at < profile.compilation->lines.size(); ++at) {
        const CompiledLine& line = profile.compilation->lines[at];
        if (catalog.find(line.file) != nullptr) {
            ProfileRow& row = table.row_for(line.file, line.line, line.last_line);
            row.compile_seconds += line.seconds;
            row.compiled_line = row.compiled_line.value_or(at);
        }
    }
    const auto declared = static_cast<double>(
        std::ranges::count(catalog.variables, false, &VariableDeclaration::introduced));
    const double unheld =
        profile.has_copying
            ? std::max(0.0, profile.copying_seconds - profile.constraints.copying_seconds)
            : 0;
    for (const VariableDeclaration& variable : catalog.variables) {
        if (const std::optional<SourceSpan> span = catalog.user_span(variable.path)) {
            ProfileRow& row = table.row_for(span->file, span->line, span->line);
            ++row.variables;
            row.cost.copying_seconds += variable.introduced ? 0 : unheld / declared;
        }
    }
    profile.other_lines = table.take_added();
}

std::vector<const ProfileRow*> lines_by_compiling(const Profile& profile) {
    return lines_by(profile, [](const ProfileRow& row) {
        return std::tuple(row.compile_seconds, row.constraints + row.variables);
    });
}

std::vector<const ProfileRow*> lines_by_copying(const Profile& profile) {
    return lines_by(profile, [](const ProfileRow& row) { return row.cost.copying_seconds; });
}

std::vector<const ProfileRow*> listed_rows(const Profile& profile, std::uint64_t limit) {
    std::vector<const ProfileRow*> rows;
    for (const auto* const list : {&profile.rows, &profile.other_lines}) {
        for (const ProfileRow& row : *list) {
            if (rows.size() < limit && (list == &profile.rows || is_notable(profile, row))) {
                rows.push_back(&row);
            }
        }
    }
    return rows;
}

} // namespace cptrace
