// Splits a text into words, numbers and symbols, each with its place. `%` starts a comment.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace systems {

struct Place {
    std::uint32_t line = 1;
    std::uint32_t column = 1;
};

/// Throws cptrace::Error, as `file:line:column: cause`.
[[noreturn]] void refuse(const std::string& file, Place place, const std::string& cause);

/// The file as UTF-8, however it was saved. Throws cptrace::Error if it is larger than that.
[[nodiscard]] std::string read_text(const std::string& file, std::uint64_t most_bytes);

struct Token {
    enum class Kind : std::uint8_t { word, number, symbol, end };

    Kind kind = Kind::end;
    std::string_view text;
    Place place;
};

class Scanner {
public:
    /// The text must outlive it.
    Scanner(std::string_view text, std::string file);

    [[nodiscard]] const Token& next() const { return next_; }
    [[nodiscard]] bool at_end() const { return next_.kind == Token::Kind::end; }
    Token take();
    /// Takes the next token if it is one of these.
    bool accept(std::initializer_list<std::string_view> texts);
    void expect(std::string_view text);
    /// Refuses the next token, in place of which there should be `wanted`.
    [[noreturn]] void expected(const std::string& wanted) const;
    [[noreturn]] void refuse_here(const std::string& cause) const;

private:
    std::string_view advance(std::size_t length);

    std::string_view rest_;
    std::string file_;
    Place place_;
    Token next_;
};

} // namespace systems
