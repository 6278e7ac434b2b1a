#include <cptrace/solvers/rules/tables/csv.hpp>

#include <cptrace/solvers/rules/tables/csv_rows.hpp>
#include <cptrace/solvers/rules/tables/decimal_commas.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::rules {
namespace {

/// A word that stands alone among numbers is more likely a unit or a slip than a value.
void note_stray_words(CsvTable& read, const std::string& file) {
    for (std::size_t i = 0; i < read.table.columns().size(); ++i) {
        const TableColumn& column = read.table.columns()[i];
        const auto is_word = [&](const TableRow& row) {
            return !is_numeral(column.values[row[i]]);
        };
        if (read.table.rows().size() > 3 &&
            std::ranges::count_if(read.table.rows(), is_word) == 1 &&
            std::ranges::none_of(column.values, is_comma_numeral)) {
            read.notes.push_back(fmt::format(
                "{}: column {} has numbers, but one row has `{}`, which is taken as a value", file,
                column.name, *std::ranges::find_if_not(column.values, is_numeral)));
        }
    }
}

} // namespace

CsvTable parse_table(std::string_view text, const std::string& file) {
    CsvTable result{Table({""})};
    result.notes = read_rows(
        text, file, [&](const auto& names) { result.table = Table(names); },
        [&](const auto& cells) { result.table.add(cells); });
    read_decimal_commas(result, file);
    note_stray_words(result, file);
    return result;
}

CsvTable read_table(const std::filesystem::path& path) {
    return parse_table(decode_text(read_file(path, most_table_bytes), path), path);
}

} // namespace cptrace::rules
