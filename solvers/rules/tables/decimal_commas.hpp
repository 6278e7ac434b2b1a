// Reads `1,5` in a column of numbers as 1.5, as much of the world writes it.
#pragma once

#include <cptrace/solvers/rules/tables/csv.hpp>

namespace cptrace::rules {

/// Such as `-12` or `1.5`.
[[nodiscard]] bool is_numeral(std::string_view text);
/// Such as `-1,5`.
[[nodiscard]] bool is_comma_numeral(std::string_view text);

/// Rewrites each column in which a comma can only be a decimal one. Notes that, or else why not.
void read_decimal_commas(CsvTable& read, const std::string& file);

} // namespace cptrace::rules
