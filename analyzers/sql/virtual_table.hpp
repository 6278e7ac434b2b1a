// Shows a ScannedTable to SQLite as a virtual table.
#pragma once

#include <cptrace/analyzers/sql/scanned_table.hpp>

namespace cptrace::sql {

/// The table must outlive the database. Throws sqlite::Failure.
void create_virtual_table(sqlite::Database& database, ScannedTable& table);

} // namespace cptrace::sql
