// Rows as CSV, after RFC 4180.
#pragma once

#include <cptrace/tracer/records/tables.hpp>

namespace cptrace::exports {

/// One line. A null is an empty field, and an empty text is `""`. A text that a spreadsheet would
/// take for a formula starts with an apostrophe.
[[nodiscard]] std::string csv_line(const records::Row& row);

} // namespace cptrace::exports
