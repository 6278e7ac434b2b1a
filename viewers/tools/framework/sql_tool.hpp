// Makes a tool of a SQL plug-in.
#pragma once

#include <cptrace/viewers/tools/framework/sql_file.hpp>
#include <cptrace/viewers/tools/framework/tool.hpp>

namespace cptrace::tools {

/// Its query may only read the trace, and its parameters are bound as values.
[[nodiscard]] Tool tool_from(SqlFile file);

/// Prepares the query, without running it. Throws Error, with the file and the line, if it is
/// faulty or lacks a column that its finding names.
void check_query(const SqlFile& file);

} // namespace cptrace::tools
