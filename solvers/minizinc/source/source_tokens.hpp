// Splits MiniZinc text into words and brackets, which is enough to find its items.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace cptrace::flatzinc {

struct SourceToken {
    /// A string is one token, with all that it interpolates.
    std::string_view text;
    std::uint32_t line = 0;
    /// For an opening bracket or an `if`: the position of what closes it. For any other, its own.
    std::size_t last = 0;
};

/// Takes any text, in time and memory that are linear in its size. The tokens point into it.
[[nodiscard]] std::vector<SourceToken> source_tokens(std::string_view text);

} // namespace cptrace::flatzinc
