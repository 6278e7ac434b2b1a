// The header, the declarations and the summary as JSON objects. JSON Lines writes them as they are,
// and the SQLite store gives each member a column.
#pragma once

#include <cptrace/schema/catalog.hpp>
#include <cptrace/schema/header.hpp>
#include <cptrace/tracer/records/fields.hpp>

namespace cptrace::records {

/// The lists of a Catalog. An entry may name those of earlier lists.
enum class List : std::uint8_t { files, frames, enumerations, variables, constraints };
inline constexpr std::array all_lists{List::files, List::frames, List::enumerations,
                                      List::variables, List::constraints};

[[nodiscard]] std::size_t size_of(const Catalog& catalog, List list);
[[nodiscard]] bool is_real(const Catalog& catalog, VariableId id);

/// Without the FlatZinc.
[[nodiscard]] Json to_json(const Header& header);
[[nodiscard]] Json to_json(const Summary& summary);
/// An entry of the catalog, without its id. Members that are empty are left out.
[[nodiscard]] Json to_json(const Catalog& catalog, List list, std::size_t position);

// These throw BadRecord.
[[nodiscard]] Header read_header(const Fields& fields);
[[nodiscard]] Summary read_summary(const Fields& fields);
/// Adds an entry to the end of its list. The ids that it names must be positions.
void read_entry(const Fields& fields, List list, Catalog& catalog);

} // namespace cptrace::records
