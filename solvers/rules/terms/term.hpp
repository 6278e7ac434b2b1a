// A Prolog term, in one word.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <stdexcept>

namespace cptrace::rules {

/// A fault of the running program. The engine adds the place, and throws an Error.
class Fault : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A position in the table of names, which starts with these.
enum class Atom : std::uint32_t { nil, cons, comma, braces, minus, truth, neck, colon };

/// What follows the header word of an object.
enum class Kind : std::uint8_t {
    compound,
    /// The cells of `Variable`.
    variable,
    /// The engine's own cells.
    record,
    /// A numerator and a denominator.
    rational,
    /// Raw words: a signed count and that many limbs, or a double.
    big,
    real,
    /// The collector has copied it.
    moved,
};

struct Variable {
    /// Its value is null while it is unbound. Serial numbers order variables by age.
    enum Cell : std::uint8_t { value, serial, watchers, size };
};

/// The two low bits tell the address of an object from a small integer, an atom and a string.
/// An object is a header and then its cells. A default Term is null, and is none of these.
class Term {
public:
    static constexpr std::int64_t largest_small = (std::int64_t{1} << 61U) - 1;
    static constexpr std::size_t most_cells = (std::size_t{1} << 29U) - 1;

    constexpr Term() = default;

    static constexpr Term of_bits(std::uint64_t bits) { return Term(bits); }
    static constexpr Term small(std::int64_t value) {
        return Term(static_cast<std::uint64_t>(value) << 2U | 1U);
    }
    static constexpr Term atom(Atom name) {
        return Term(static_cast<std::uint64_t>(name) << 2U | 2U);
    }
    static constexpr Term string(Atom text) { return Term(atom(text).bits_ | 1U); }
    static Term object(const Term* header) { return Term(std::bit_cast<std::uint64_t>(header)); }
    /// The address of something outside the heap, which looks like a small integer.
    static Term foreign(const void* address) {
        return Term(std::bit_cast<std::uint64_t>(address) | 1U);
    }
    static constexpr Term header(Kind kind, std::size_t cells, Atom name = Atom::nil) {
        return Term(static_cast<std::uint64_t>(name) << 32U | cells << 3U |
                    static_cast<std::uint64_t>(kind));
    }
    static constexpr Term functor(Atom name, std::size_t arity) {
        return header(Kind::compound, arity, name);
    }
    static constexpr bool fits_small(std::int64_t value) {
        return value >= -largest_small && value <= largest_small;
    }

    constexpr explicit operator bool() const { return bits_ != 0; }
    constexpr bool operator==(const Term&) const = default;
    [[nodiscard]] constexpr std::uint64_t bits() const { return bits_; }

    // The rest must not be asked of null.

    [[nodiscard]] bool is_object() const { return (bits_ & 3U) == 0; }
    [[nodiscard]] bool is_small() const { return (bits_ & 3U) == 1; }
    [[nodiscard]] bool is_atom() const { return (bits_ & 3U) == 2; }
    [[nodiscard]] bool is_string() const { return (bits_ & 3U) == 3; }
    [[nodiscard]] bool is(Kind wanted) const { return is_object() && kind() == wanted; }
    [[nodiscard]] bool is_variable() const { return is(Kind::variable); }
    [[nodiscard]] bool is_compound() const { return is(Kind::compound); }
    [[nodiscard]] bool is_callable() const { return is_atom() || is_compound(); }
    [[nodiscard]] bool is_integer() const { return is_small() || is(Kind::big); }
    [[nodiscard]] bool is_number() const {
        return is_small() || (is_object() && kind() >= Kind::rational);
    }
    [[nodiscard]] bool has(Term wanted) const { return is_object() && header() == wanted; }

    [[nodiscard]] std::int64_t value() const { return static_cast<std::int64_t>(bits_) >> 2; }
    template <class T>
    [[nodiscard]] const T& as() const {
        return *std::bit_cast<const T*>(bits_ - 1);
    }
    /// Of an atom, a string or a compound.
    [[nodiscard]] Atom name() const {
        return is_object() ? header().header_name() : static_cast<Atom>(bits_ >> 2U);
    }
    /// Of an atom or a compound.
    [[nodiscard]] Term functor() const { return is_object() ? header() : functor(name(), 0); }
    [[nodiscard]] std::size_t arity() const { return is_object() ? size() : 0; }

    [[nodiscard]] Term* address() const { return std::bit_cast<Term*>(bits_); }
    [[nodiscard]] Term header() const { return *address(); }
    [[nodiscard]] Kind kind() const { return header().header_kind(); }
    [[nodiscard]] std::size_t size() const { return header().header_size(); }
    [[nodiscard]] Term* cells() const { return address() + 1; }
    Term& operator[](std::size_t cell) const { return cells()[cell]; }

    [[nodiscard]] constexpr Kind header_kind() const { return static_cast<Kind>(bits_ & 7U); }
    [[nodiscard]] constexpr Atom header_name() const { return static_cast<Atom>(bits_ >> 32U); }
    [[nodiscard]] constexpr std::size_t header_size() const { return (bits_ >> 3U) & most_cells; }

private:
    constexpr explicit Term(std::uint64_t bits) : bits_(bits) {}

    std::uint64_t bits_ = 0;
};

inline constexpr Term empty_list = Term::atom(Atom::nil);
inline constexpr Term list_functor = Term::functor(Atom::cons, 2);

/// What a term stands for, past any bound variables.
[[nodiscard]] inline Term resolved(Term term) {
    while (term.is_variable() && term[Variable::value]) {
        term = term[Variable::value];
    }
    return term;
}

} // namespace cptrace::rules
