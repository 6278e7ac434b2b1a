// Reads Prolog terms, with the operators that are declared at the time.
#pragma once

#include <cptrace/solvers/rules/terms/lexer.hpp>

#include <optional>

namespace cptrace::rules {

/// The items of a list and the goals of a conjunction do not nest.
inline constexpr std::size_t most_nesting = 2000;

/// A term with its full stop.
struct Sentence {
    Term term;
    std::uint32_t line = 0;
    std::uint32_t last_line = 0;
    /// Those that have names, in order.
    std::vector<std::pair<std::string, Term>> variables;
    /// The line of each name, in order.
    std::vector<std::pair<Atom, std::uint32_t>> names;
};

/// The functions throw Error, with the file, the line and the column.
class Reader {
public:
    /// The text must outlive it.
    Reader(std::string_view text, std::string file, Atoms& atoms, Heap& heap)
        : lexer_(text, std::move(file), atoms, heap), atoms_(atoms), heap_(heap) {}

    /// Nothing at the end of the text.
    std::optional<Sentence> next() { return sentence(false); }
    /// The whole text, which needs no full stop.
    std::optional<Sentence> only();

private:
    /// Where a term stands. Among arguments a comma ends it, and in a list a bar does too.
    enum class Setting : std::uint8_t { free, argument, item };

    struct Parsed {
        Term term;
        int priority = 0;
    };

    std::optional<Sentence> sentence(bool may_end);
    Token take();
    void expect(char mark, std::string_view wanted);
    [[noreturn]] void unexpected(std::string_view wanted) const;
    Term term(int most, Setting setting);
    [[nodiscard]] const Operators* operators_ahead(Setting setting) const;
    [[nodiscard]] bool term_ahead() const;
    Term conjunction(Term first);
    Parsed operand(int most, Setting setting);
    Parsed named(int most, Setting setting);
    Term application(Atom name);
    Term bracketed();
    std::vector<Term> sequence(Setting setting);
    Term variable(std::string_view name);

    Lexer lexer_;
    Atoms& atoms_;
    Heap& heap_;
    Token token_;
    Sentence sentence_;
    std::unordered_map<std::string_view, Term> variables_;
    std::size_t depth_ = 0;
};

} // namespace cptrace::rules
