// Finds subtrees that the search went through more than once.
#pragma once

#include <cptrace/analyzers/tree/tree_index.hpp>

namespace cptrace {

/// Two subtrees have one shape if their nodes are of the same kinds, in the same places. They have
/// the same labels if the decisions below their tops are equal too.
enum class Likeness : std::uint8_t { shape, labels };

inline constexpr std::array<std::string_view, 2> likeness_names{"shape", "labels"};

struct Repeat {
    /// The nodes of one copy.
    std::uint64_t size = 0;
    std::uint64_t solutions = 0;
    std::uint64_t copies = 0;
    /// The tops of the first few copies.
    std::vector<Position> tops;

    [[nodiscard]] std::uint64_t wasted() const { return (copies - 1) * size; }
};

struct Repeats {
    Likeness likeness = Likeness::shape;
    /// The most wasteful first.
    std::vector<Repeat> groups;
    /// Of all groups, listed or not.
    std::uint64_t group_count = 0;
    std::uint64_t wasted = 0;
};

struct RepeatOptions {
    std::uint64_t smallest = 3;
    std::uint64_t groups = 20;
    std::size_t tops = 20;
};

/// Every copy but the first is wasted whole, and what is inside it is not counted again. Takes
/// about 12 bytes a node while it runs.
[[nodiscard]] Repeats find_repeats(const TreeIndex& tree, Span span, Likeness likeness,
                                   const RepeatOptions& options = {});

} // namespace cptrace
