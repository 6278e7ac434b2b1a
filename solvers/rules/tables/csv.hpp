// Reads a table as spreadsheets and people save it.
#pragma once

#include <cptrace/solvers/rules/tables/table.hpp>

#include <filesystem>

namespace cptrace::rules {

inline constexpr std::uint64_t most_table_bytes = std::uint64_t{32} << 20U;

struct CsvTable {
    Table table;
    /// Guesses that the user should know of.
    std::vector<std::string> notes;
};

/// Cells are set apart by commas, semicolons or tabs, and may be quoted. Blank rows, and titles
/// above the header, are skipped. Throws Error, with the file and the line.
[[nodiscard]] CsvTable parse_table(std::string_view text, const std::string& file);
/// In any encoding that `decode_text` takes.
[[nodiscard]] CsvTable read_table(const std::filesystem::path& path);

} // namespace cptrace::rules
