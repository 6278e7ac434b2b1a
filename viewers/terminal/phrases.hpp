// The pieces of sentences that several views share. None is `printable` yet.
#pragma once

#include <cptrace/analyzers/path/path_reader.hpp>
#include <cptrace/analyzers/slice/slice.hpp>

namespace cptrace::terminal {

/// `line 12` in the model itself, `rules.mzn:12` in a file that it includes, or else empty.
[[nodiscard]] std::string place_text(const Catalog& catalog, FileId file, std::uint32_t line);
[[nodiscard]] std::string place_text(const Catalog& catalog, ConstraintId id);
/// Its text, or else its label.
[[nodiscard]] std::string constraint_words(const Catalog& catalog, ConstraintId id);

/// `a`, `a and b`, `a, b and c`; past `most`, `a, b and 3 more`.
[[nodiscard]] std::string listed(std::vector<std::string> items, std::size_t most = SIZE_MAX);

/// `3` for one value, and else `{1..3, 7}`. For a set: `{1} up to {1..4}`.
[[nodiscard]] std::string domain_text(const Catalog& catalog, VariableId id, const Domain& domain);

/// Such as `the subtree of node 12, at depths 3 to 5`.
[[nodiscard]] std::string slice_text(const Slice& slice);

/// A line that says what a result is limited to, or nothing for the whole search.
[[nodiscard]] std::string slice_heading(const Slice& slice, const PortCounts& counts);

} // namespace cptrace::terminal
