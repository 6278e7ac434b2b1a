// The constants and limits of JSON Lines traces, which docs/jsonl.md specifies.
#pragma once

#include <cptrace/tracer/records/words.hpp>

namespace cptrace::jsonl {

inline constexpr unsigned version = 1;
inline constexpr std::size_t max_line_bytes = std::size_t{160} << 20U;
/// The key of a line that is one entry of a records::List.
inline constexpr auto entry_keys =
    records::words::list("file", "frame", "enumeration", "variable", "constraint");

} // namespace cptrace::jsonl
