// Finds the header and the rows in the text of a CSV file.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace cptrace::rules {

using CellVisitor = std::function<void(const std::vector<std::string>&)>;

/// Passes on the columns' names, and then each row, which has a value in every column. Returns the
/// guesses that the user should know of. Throws Error, and adds the file and the line to one that a
/// visitor throws.
[[nodiscard]] std::vector<std::string> read_rows(std::string_view text, const std::string& file,
                                                 const CellVisitor& on_header,
                                                 const CellVisitor& on_row);

} // namespace cptrace::rules
