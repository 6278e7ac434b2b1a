// Writes terms as text that reads back.
#pragma once

#include <cptrace/solvers/rules/terms/atoms.hpp>

#include <functional>
#include <optional>

namespace cptrace::rules {

struct WriteOptions {
    bool quoted = true;
    /// A term of a higher priority gets brackets.
    int priority = top_priority;
    /// In bytes. Longer text is cut, and ends with an ellipsis.
    std::size_t most_length = SIZE_MAX;
    /// Writes rationals and floats as decimals, with so many digits after the point.
    std::optional<std::size_t> decimals;
    /// The name of an unbound variable. By default it is `_G` and its serial number.
    std::function<std::string(Term)> name_variable;
};

/// Throws Fault past 256 MiB, as a cyclic term would be.
[[nodiscard]] std::string term_text(const Atoms& atoms, Term term,
                                    const WriteOptions& options = {});

/// Such as `leq/2`.
[[nodiscard]] std::string indicator_text(const Atoms& atoms, Atom name, std::size_t arity);

} // namespace cptrace::rules
