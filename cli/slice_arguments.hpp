// The options that limit a command to a part of the search.
#pragma once

#include <cptrace/analyzers/slice/slice.hpp>
#include <cptrace/cli/command_line.hpp>

namespace cptrace::cli {

struct SliceArguments {
    std::optional<std::uint64_t> node;
    std::string depths;
    std::string solutions;
    std::string events;

    void add_to(Command& command);
    /// Throws Error for a range that cannot be read.
    [[nodiscard]] Slice slice() const;
};

/// Reads `3`, `2..5`, `2..` or `..5`. Throws Error, which names the option.
[[nodiscard]] NumberRange read_range(std::string_view option, std::string_view text);

/// A line that says what a result is limited to, or nothing for the whole search.
[[nodiscard]] std::string slice_heading(const Slice& slice, const PortCounts& counts);

} // namespace cptrace::cli
