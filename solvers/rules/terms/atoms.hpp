// The names of atoms, and which of them are operators.
#pragma once

#include <cptrace/solvers/rules/terms/term.hpp>

#include <deque>
#include <string>
#include <unordered_map>

namespace cptrace::rules {

/// A priority of 0 is no operator.
struct Operator {
    int priority = 0;
    /// The highest priority that each operand may have.
    int left = 0;
    int right = 0;
};

struct Operators {
    Operator prefix;
    Operator infix;
    Operator postfix;

    [[nodiscard]] bool any() const {
        return prefix.priority + infix.priority + postfix.priority > 0;
    }
};

inline constexpr int top_priority = 1200;
inline constexpr int argument_priority = 999;

/// It starts with the operators that SWI-Prolog has once library(chr) is loaded.
class Atoms {
public:
    Atoms();
    Atoms(const Atoms&) = delete;
    Atoms& operator=(const Atoms&) = delete;
    ~Atoms() = default;

    /// Throws Fault once the names take 512 MiB.
    Atom intern(std::string_view text);
    Term atom(std::string_view text) { return Term::atom(intern(text)); }
    [[nodiscard]] const std::string& text(Atom atom) const { return entry(atom).text; }
    /// Whether a resolved term has this name and arity.
    [[nodiscard]] bool is(Term term, std::string_view name, std::size_t arity) const {
        return term.is_callable() && term.arity() == arity && text(term.name()) == name;
    }

    [[nodiscard]] const Operators& operators(Atom atom) const { return entry(atom).operators; }
    /// As op/3. Throws Fault for a wrong priority or type.
    void declare_operator(std::int64_t priority, std::string_view type, Atom name);

private:
    struct Entry {
        std::string text;
        Operators operators;
    };

    [[nodiscard]] const Entry& entry(Atom atom) const {
        return entries_[static_cast<std::size_t>(atom)];
    }

    std::deque<Entry> entries_;
    std::unordered_map<std::string_view, Atom> positions_;
    std::size_t bytes_ = 0;
};

[[nodiscard]] constexpr bool is_symbol_character(char c) {
    return std::string_view("+-*/\\^<>=~:.?@#&$").find(c) != std::string_view::npos;
}

/// All that is beyond ASCII counts as a small letter.
[[nodiscard]] constexpr bool is_small_letter(char c) {
    return (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80;
}

[[nodiscard]] constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

[[nodiscard]] constexpr bool is_name_character(char c) {
    return is_small_letter(c) || is_digit(c) || (c >= 'A' && c <= 'Z') || c == '_';
}

/// A code point as UTF-8. Throws Fault if it is none.
[[nodiscard]] std::string character_text(std::int64_t code);
/// Takes the first code point from a text that is not empty.
std::int64_t take_character(std::string_view& text);

} // namespace cptrace::rules
