// A search tree, and the difference between two, as JSON. docs/search.md lists the fields.
#pragma once

#include <cptrace/analyzers/diff/diff.hpp>
#include <cptrace/analyzers/tree/repeats.hpp>
#include <cptrace/analyzers/tree/tree_summary.hpp>

namespace cptrace::json {

struct TreeRequest {
    Span span;
    /// The most nodes to list, and the most levels below the tops of the span.
    std::uint64_t limit = UINT64_MAX;
    std::uint64_t levels = UINT64_MAX;
    std::vector<Repeats> repeats;
};

/// One object, in pieces, since a tree may have millions of nodes.
void write_tree(NamedTree named, const TraceInfo& info, const TreeRequest& request,
                const std::function<void(const std::string&)>& write);

[[nodiscard]] std::string render_diff(const Run& first, const Run& second, const Diff& diff,
                                      std::uint64_t most_rows);

} // namespace cptrace::json
