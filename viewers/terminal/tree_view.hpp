// A search tree, its summaries and its repeated subtrees, as text.
#pragma once

#include <cptrace/analyzers/diff/tree_diff.hpp>
#include <cptrace/analyzers/info/info.hpp>
#include <cptrace/analyzers/tree/outline.hpp>
#include <cptrace/analyzers/tree/repeats.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// The decision that led to an entry, or else `root`, `restart` or how many siblings it stands for.
/// It is not yet `printable`.
[[nodiscard]] std::string entry_label(NamedTree named, const OutlineEntry& entry);

/// One line for each entry, with the figures of its whole subtree.
[[nodiscard]] std::string render_outline(NamedTree named, std::span<const OutlineEntry> entries,
                                         const Style& style);

/// Nodes by depth and the variables most branched on. For the whole tree, also its solutions.
[[nodiscard]] std::string render_tree_summary(NamedTree named, const TraceInfo& info, Span span,
                                              const Style& style);

[[nodiscard]] std::string render_repeats(NamedTree named, Span span, const Repeats& repeats,
                                         const Style& style);

} // namespace cptrace::terminal
