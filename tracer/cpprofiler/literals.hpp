// The literals in which a clause-learning sender writes its labels and nogoods.
#pragma once

#include <cptrace/schema/event.hpp>

namespace cptrace::cpprofiler {

/// Such as `x>=3`, `b=false`, `x=fixed`, `true` or `UNKNOWN_LITERAL (12)`.
struct Literal {
    enum class Kind : std::uint8_t {
        /// Of a variable with a value. A Boolean equals 1 or 0.
        comparison,
        /// That a variable has one value left, if `value` is 1, or that it has more.
        fixed,
        /// Of a variable that the solver made. `value` is the literal's number, or -1. Literals 2n
        /// and 2n + 1 are each other's negations.
        internal,
        /// True if `value` is 1.
        constant,
    };

    Kind kind = Kind::constant;
    /// A view into the text.
    std::string_view identifier;
    /// `equal`, `not_equal`, `less_equal` or `greater_equal`.
    Relation relation = Relation::equal;
    std::int64_t value = 0;
    bool is_boolean = false;

    [[nodiscard]] Literal negated() const;
};

/// Takes the literal that a text starts with, after any spaces. If there is none, the text is left
/// as it is, without those spaces. A value must fit in 32 bits.
[[nodiscard]] std::optional<Literal> take_literal(std::string_view& text);

/// Such as `internal(6)` or `not internal(6)`.
[[nodiscard]] std::string internal_text(const Literal& literal);

/// A list of literals with `or` between them. Any other text is returned as it is.
[[nodiscard]] std::string as_clause(std::string_view nogood);

} // namespace cptrace::cpprofiler
