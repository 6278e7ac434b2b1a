#include "scanner.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace systems {
namespace {

constexpr std::size_t longest_word = 200;

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool is_in_word(char c) {
    return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool continues_character(char c) {
    return (static_cast<unsigned char>(c) & 0xC0U) == 0x80;
}

std::size_t length_while(std::string_view text, bool (*holds)(char)) {
    return std::ranges::find_if_not(text, holds) - text.begin();
}

std::size_t symbol_length(std::string_view text) {
    for (const std::string_view symbol : {"<->", "->", "<>", "[]"}) {
        if (text.starts_with(symbol)) {
            return symbol.size();
        }
    }
    return 1 + length_while(text.substr(1), continues_character);
}

} // namespace

void refuse(const std::string& file, Place place, const std::string& cause) {
    throw cptrace::Error(fmt::format("{}:{}:{}: {}", file, place.line, place.column, cause));
}

std::string read_text(const std::string& file, std::uint64_t most_bytes) {
    return cptrace::decode_text(cptrace::read_file(file, most_bytes), file);
}

Scanner::Scanner(std::string_view text, std::string file) : rest_(text), file_(std::move(file)) {
    take();
}

std::string_view Scanner::advance(std::size_t length) {
    const std::string_view passed = rest_.substr(0, length);
    rest_.remove_prefix(passed.size());
    for (const char c : passed) {
        place_ = c == '\n' ? Place{place_.line + 1, 1}
                           : Place{place_.line, place_.column + (continues_character(c) ? 0 : 1)};
    }
    return passed;
}

Token Scanner::take() {
    const Place after_last = place_;
    do {
        advance(rest_.find_first_not_of(" \t\r\n\f"));
    } while (rest_.starts_with('%') && !advance(rest_.find('\n')).empty());
    if (rest_.empty()) {
        return std::exchange(next_, {Token::Kind::end, {}, after_last});
    }
    Token token{Token::Kind::symbol, {}, place_};
    if (is_in_word(rest_.front())) {
        token.kind = is_digit(rest_.front()) ? Token::Kind::number : Token::Kind::word;
        token.text = advance(length_while(rest_, is_digit(rest_.front()) ? is_digit : is_in_word));
    } else {
        token.text = advance(symbol_length(rest_));
    }
    if (token.text.size() > longest_word) {
        refuse(file_, token.place,
               fmt::format("this word has more than {} characters, the limit", longest_word));
    }
    return std::exchange(next_, token);
}

bool Scanner::accept(std::initializer_list<std::string_view> texts) {
    if (std::ranges::count(texts, next_.text) == 0) {
        return false;
    }
    take();
    return true;
}

void Scanner::expect(std::string_view text) {
    if (!accept({text})) {
        expected(fmt::format("`{}`", text));
    }
}

void Scanner::expected(const std::string& wanted) const {
    const std::string found = at_end() ? "the end of the file"
                              : static_cast<unsigned char>(next_.text.front()) < ' '
                                  ? "a control character"
                                  : fmt::format("`{}`", next_.text);
    refuse_here(fmt::format("expected {}, but found {}", wanted, found));
}

void Scanner::refuse_here(const std::string& cause) const {
    refuse(file_, next_.place, cause);
}

} // namespace systems
