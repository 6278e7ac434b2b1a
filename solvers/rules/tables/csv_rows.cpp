#include <cptrace/solvers/rules/tables/csv_rows.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/rules/tables/decimal_commas.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

namespace cptrace::rules {
namespace {

/// The rows from which the separator, the width and the header are told.
constexpr std::size_t rows_surveyed = 500;
constexpr std::size_t most_cells = 20'000;

struct CsvRow {
    std::uint64_t line = 0;
    /// Without the empty ones at the end.
    std::vector<std::string> cells;
};

class RowReader {
public:
    RowReader(std::string_view text, char separator, const std::string& file)
        : rest_(text), separator_(separator), file_(file) {}

    /// The next row that is not blank.
    std::optional<CsvRow> next() {
        while (!rest_.empty()) {
            CsvRow row{line_};
            do {
                row.cells.push_back(cell());
                if (row.cells.size() > most_cells) {
                    throw Error(fmt::format("{}:{}: the row has more than {} columns, the limit",
                                            file_, row.line, most_columns));
                }
            } while (take(separator_));
            line_ += take('\n') ? 1 : 0;
            while (!row.cells.empty() && row.cells.back().empty()) {
                row.cells.pop_back();
            }
            // A table that was copied from Markdown may still have its fences.
            if (!row.cells.empty() && !row.cells[0].starts_with("```")) {
                return row;
            }
        }
        return std::nullopt;
    }

private:
    bool take(char c) {
        const bool there = rest_.starts_with(c);
        rest_.remove_prefix(there ? 1 : 0);
        return there;
    }

    std::string cell() {
        while (take(' ')) {
        }
        const std::uint64_t opened = line_;
        std::string text;
        for (bool again = false; take('"'); again = true) {
            const std::size_t close = rest_.find('"');
            if (close == std::string_view::npos) {
                throw Error(fmt::format("{}:{}: this quote is never closed", file_, opened));
            }
            text.append(again ? "\"" : "").append(rest_.substr(0, close));
            line_ += std::ranges::count(rest_.substr(0, close), '\n');
            rest_.remove_prefix(close + 1);
        }
        const auto end =
            std::ranges::find_if(rest_, [this](char c) { return c == separator_ || c == '\n'; });
        text.append(rest_.begin(), end);
        rest_.remove_prefix(end - rest_.begin());
        return trimmed(text);
    }

    static std::string trimmed(std::string_view text) {
        for (std::size_t before = 0; before != text.size();) {
            before = text.size();
            for (const std::string_view blank : {" ", "\t", "\u00A0"}) {
                text.remove_prefix(text.starts_with(blank) ? blank.size() : 0);
                text.remove_suffix(text.ends_with(blank) ? blank.size() : 0);
            }
        }
        // A spreadsheet may write 12 as 12.0.
        const std::size_t point = text.find_last_not_of('0');
        const bool whole = is_numeral(text) && point != std::string_view::npos && point > 0 &&
                           point == text.find('.');
        return std::string(whole ? text.substr(0, point) : text);
    }

    std::string_view rest_;
    char separator_;
    const std::string& file_;
    std::uint64_t line_ = 1;
};

/// The first rows, as one separator splits them.
struct Survey {
    char separator = ',';
    std::vector<CsvRow> rows;
    /// The most common number of cells, and the rows that have it.
    std::size_t width = 0;
    std::size_t agreeing = 0;
};

Survey survey_with(char separator, std::string_view text, const std::string& file) {
    Survey survey{separator};
    RowReader reader(text, separator, file);
    std::map<std::size_t, std::size_t> widths;
    try {
        while (survey.rows.size() < rows_surveyed) {
            std::optional<CsvRow> row = reader.next();
            if (!row) {
                break;
            }
            ++widths[row->cells.size()];
            survey.rows.push_back(std::move(*row));
        }
    } catch (const Error&) {
        // Another separator may read it. If this one is chosen, the fault is met again.
    }
    for (const auto& [width, count] : widths) {
        // Rows of one cell may be titles, however many there are.
        if (count >= survey.agreeing || (survey.width == 1 && count > 1)) {
            survey.width = width;
            survey.agreeing = count;
        }
    }
    return survey;
}

Survey best_survey(std::string_view text, const std::string& file) {
    const auto merit = [](const Survey& survey) {
        return std::pair(survey.width > 1 ? survey.agreeing : 0, survey.width);
    };
    Survey best = survey_with('\t', text, file);
    for (const char separator : {';', ','}) {
        Survey other = survey_with(separator, text, file);
        if (merit(other) > merit(best) || best.width <= 1) {
            best = std::move(other);
        }
    }
    return best;
}

/// Whether each cell of the first of these rows is a number, or comes again in its column.
bool looks_like_data(std::span<const CsvRow> rows) {
    const std::vector<std::string>& first = rows.front().cells;
    for (std::size_t i = 0; i < first.size(); ++i) {
        const bool again = std::ranges::any_of(rows.subspan(1), [&](const CsvRow& row) {
            return row.cells != first && i < row.cells.size() && row.cells[i] == first[i];
        });
        if (!again && !is_numeral(first[i]) && !is_comma_numeral(first[i])) {
            return false;
        }
    }
    return true;
}

/// A row of another width above data is no title, but a header that does not fit them.
std::size_t first_table_row(const Survey& survey) {
    const auto is_title = [&](const CsvRow& row) {
        return row.cells.size() != survey.width || row.cells[0].starts_with('#');
    };
    const auto found = std::ranges::find_if_not(survey.rows, is_title);
    const std::size_t first = found == survey.rows.end() ? 0 : found - survey.rows.begin();
    const bool misfit = first > 0 && survey.rows[first - 1].cells.size() > 1 &&
                        looks_like_data(std::span(survey.rows).subspan(first));
    return misfit ? first - 1 : first;
}

void require_whole(const CsvRow& row, const std::vector<std::string>& names,
                   std::uint64_t first_line) {
    if (row.cells.size() != names.size()) {
        throw Error(fmt::format("this row has {} value{}, but line {} has {}", row.cells.size(),
                                row.cells.size() == 1 ? "" : "s", first_line, names.size()));
    }
    if (const auto empty = std::ranges::find(row.cells, ""); empty != row.cells.end()) {
        throw Error(
            fmt::format("this row has no value in column {}", names[empty - row.cells.begin()]));
    }
}

} // namespace

std::vector<std::string> read_rows(std::string_view text, const std::string& file,
                                   const CellVisitor& on_header, const CellVisitor& on_row) {
    if (text.find('\0') != std::string_view::npos) {
        throw Error(file + ": this is not text. Save the table as CSV.");
    }
    const Survey survey = best_survey(text, file);
    RowReader reader(text, survey.separator, file);
    if (survey.rows.empty()) {
        (void)reader.next();
        throw Error(file + ": the table has no rows");
    }
    const std::span rows = std::span(survey.rows).subspan(first_table_row(survey));
    const CsvRow& first = rows.front();
    const bool headed = !looks_like_data(rows);
    std::vector<std::string> names = first.cells;
    for (std::size_t i = 0; i < names.size(); ++i) {
        names[i] = headed && !names[i].empty() ? names[i] : fmt::format("x{}", i + 1);
    }
    const auto at_line = [&](std::uint64_t line, const auto& action) {
        try {
            action();
        } catch (const Error& error) {
            throw Error(fmt::format("{}:{}: {}", file, line, error.what()));
        }
    };
    at_line(first.line, [&] { on_header(names); });
    bool has_rows = false;
    while (const std::optional<CsvRow> row = reader.next()) {
        if (row->line >= first.line && !(headed && row->cells == first.cells)) {
            has_rows = true;
            at_line(row->line, [&] {
                require_whole(*row, names, first.line);
                on_row(row->cells);
            });
        }
    }
    if (!has_rows) {
        throw Error(fmt::format("{}:{}: the table has no rows below its header", file, first.line));
    }
    if (headed) {
        return {};
    }
    return {fmt::format("{}:{}: this looks like data and not a header, so it is taken as a row",
                        file, first.line)};
}

} // namespace cptrace::rules
