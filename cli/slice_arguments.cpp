#include <cptrace/cli/slice_arguments.hpp>

#include <cptrace/analyzers/tree/node_store.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>

#include <charconv>

namespace cptrace::cli {

NumberRange read_range(std::string_view option, std::string_view text) {
    const std::size_t dots = text.find("..");
    const auto read = [&](std::string_view part, std::uint64_t missing) {
        const char* const end = part.data() + part.size();
        if (const auto result = std::from_chars(part.data(), end, missing);
            !part.empty() && (result.ec != std::errc() || result.ptr != end)) {
            throw Error(
                fmt::format("{}: '{}' is not a range, such as 3, 2..5, 2.. or ..5", option, text));
        }
        return missing;
    };
    const NumberRange range{
        read(text.substr(0, dots), 0),
        read(text.substr(dots == std::string::npos ? 0 : dots + 2), UINT64_MAX)};
    if (range.empty()) {
        throw Error(fmt::format("{}: the range {} ends before it starts", option, text));
    }
    return range;
}

void SliceArguments::add_to(Command& command) {
    command.count("--node", node, "N", "Only the subtree of this node");
    command.text("--depth", depths, "A..B", "Only the nodes at these depths; the root is at 0");
    command.text("--solutions", solutions, "A..B",
                 "Only the search after solution A, up to solution B; 0 is the start");
    command.text("--events", events, "A..B", "Only these events");
}

Slice SliceArguments::slice() const {
    Slice slice{NodeId{node.value_or(UINT64_MAX)}, read_range("--depth", depths),
                read_range("--solutions", solutions), read_range("--events", events)};
    if (slice.solutions.last == 0) {
        throw Error("--solutions: they count from 1, and 0..1 is the search for the first");
    }
    slice.solutions.first -= slice.solutions.first == slice.solutions.last ? 1 : 0;
    return slice;
}

std::string slice_heading(const Slice& slice, const PortCounts& counts) {
    const Effort effort{counts};
    return slice.is_whole()
               ? ""
               : fmt::format("Limited to {}: {}, {} and {}\n", terminal::slice_text(slice),
                             terminal::counted(effort.nodes(), "node"),
                             terminal::counted(effort.of(Port::failure), "failure"),
                             terminal::counted(effort.of(Port::solution), "solution"));
}

} // namespace cptrace::cli
