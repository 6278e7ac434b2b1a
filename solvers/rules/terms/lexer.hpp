// Splits Prolog text into tokens.
#pragma once

#include <cptrace/solvers/rules/terms/atoms.hpp>
#include <cptrace/solvers/rules/terms/heap.hpp>

namespace cptrace::rules {

struct Token {
    enum class Type : std::uint8_t {
        name,
        /// A name in quotes, which is no operator.
        quoted,
        variable,
        /// A number, a string or a list of codes.
        literal,
        punctuation,
        full_stop,
        end,
    };

    Type type = Type::end;
    /// As it is written.
    std::string_view text;
    /// Of a name, a literal, a comma or a bar.
    Term term;
    std::uint32_t line = 1;
    std::size_t offset = 0;

    [[nodiscard]] bool is(char mark) const { return type == Type::punctuation && text[0] == mark; }
};

class Lexer {
public:
    /// The text must outlive it.
    Lexer(std::string_view text, std::string file, Atoms& atoms, Heap& heap);

    /// Throws Error.
    Token next();
    /// The character just after a token, or 0.
    [[nodiscard]] char after(const Token& token) const {
        return at(token.offset + token.text.size());
    }
    /// Throws Error, with the file, the line and the column.
    [[noreturn]] void refuse(const Token& token, std::string_view cause) const;

private:
    [[nodiscard]] char at(std::size_t offset) const {
        return offset < text_.size() ? text_[offset] : '\0';
    }
    template <class Test>
    void skip_while(const Test& test);
    void skip_layout();
    void scan(Token& token);
    Term number(const Token& token);
    std::string digits(int base);
    std::string quoted(const Token& token);
    std::string escape(const Token& token);

    std::string_view text_;
    std::string file_;
    Atoms& atoms_;
    Heap& heap_;
    std::size_t offset_ = 0;
    std::uint32_t line_ = 1;
};

} // namespace cptrace::rules
