// A constraint that is given by its allowed tuples.
#pragma once

#include <cptrace/solvers/reference/constraints/constraints.hpp>

namespace cptrace::reference {

/// The tuples, indexed by column and value. Many constraints can share them.
struct Tuples {
    /// Some of 64 consecutive tuples.
    struct Block {
        std::size_t word = 0;
        std::uint64_t bits = 0;
    };

    struct Entry {
        Value value = 0;
        /// The tuples that have this value.
        std::vector<Block> blocks;
    };

    /// `cells` has one tuple after the other. Throws Error if the last is cut short.
    Tuples(std::span<const Value> cells, std::size_t arity);

    std::size_t count = 0;
    /// Each in order of value.
    std::vector<std::vector<Entry>> columns;
};

/// Domain consistent, by a bit for each tuple that is still possible (Compact-Table).
[[nodiscard]] PropagatorPtr table(const Vars& variables, std::shared_ptr<const Tuples> tuples);

} // namespace cptrace::reference
