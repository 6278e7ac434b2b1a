// Parses FlatZinc.
#pragma once

#include <cptrace/solvers/flatzinc/model.hpp>

#include <atomic>

namespace cptrace::flatzinc {

inline constexpr std::uint64_t max_file_bytes = std::uint64_t{4} << 30U;
/// Of arrays and calls, one inside the other.
inline constexpr unsigned max_nesting = 200;
/// In all the arrays that do not list their elements, which only old FlatZinc has.
inline constexpr std::int64_t max_unlisted_variables = 1 << 20;

/// Takes UTF-8. Throws Error, as `file:line:column: cause`. Equal variables come merged.
[[nodiscard]] Model parse(std::string text, const std::string& file);
/// The same, but it throws Error soon after `stop` is set. `stop` may be null.
[[nodiscard]] Model parse(std::string text, const std::string& file, const std::atomic<bool>* stop);

/// The model's text without its `mzn_path` annotations, which are most of its size.
[[nodiscard]] std::string without_paths(std::string_view text);

} // namespace cptrace::flatzinc
