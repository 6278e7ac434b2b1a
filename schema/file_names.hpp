// Finds the user's files by name, and gives them names that are short and still differ.
#pragma once

#include <cptrace/schema/catalog.hpp>

namespace cptrace {

/// One of the user's files. The empty name stands for the model itself.
[[nodiscard]] std::optional<FileId> file_named(const Catalog& catalog, std::string_view name);

/// The file's name, with as many of its folders as tell it from the user's other files:
/// `rules.mzn`, or `a/rules.mzn` if there is a `b/rules.mzn`. Empty if there is no such file.
[[nodiscard]] std::string file_label(const Catalog& catalog, FileId file);

/// `line 12` in the model itself, `rules.mzn:12` in a file that it includes, or else empty.
[[nodiscard]] std::string line_label(const Catalog& catalog, FileId file, std::uint32_t line);

} // namespace cptrace
