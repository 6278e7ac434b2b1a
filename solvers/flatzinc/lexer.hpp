// Splits FlatZinc text into tokens.
#pragma once

#include <cstdint>
#include <string>

namespace cptrace::flatzinc {

struct Token {
    enum class Kind : std::uint8_t { end, word, integer, real, string, symbol };

    Kind kind = Kind::end;
    /// A view into the text. That of a string is without its quotes.
    std::string_view text;
    std::int64_t integer = 0;
    double real = 0;
    std::uint32_t line = 1;
};

/// Throws Error, as `file:line:column: cause`.
class Lexer {
public:
    Lexer(std::string_view text, std::string file);

    [[nodiscard]] const Token& peek() const { return token_; }
    Token take();

    /// Whether the next token is this keyword or symbol.
    [[nodiscard]] bool at(std::string_view text) const {
        return token_.text == text && token_.kind != Token::Kind::string;
    }
    bool accept(std::string_view text);
    void expect(std::string_view text);
    /// `what` names the kind of token for the message.
    Token expect(Token::Kind kind, std::string_view what);

    [[noreturn]] void fail(const Token& where, std::string_view cause) const;
    [[noreturn]] void fail_expected(std::string_view what) const;

private:
    void advance();
    void skip_space();
    void read_number();
    void read_string();
    [[nodiscard]] char at_offset(std::size_t position) const {
        return position < text_.size() ? text_[position] : '\0';
    }

    std::string_view text_;
    std::string file_;
    std::size_t position_ = 0;
    std::uint32_t line_ = 1;
    Token token_;
};

} // namespace cptrace::flatzinc
