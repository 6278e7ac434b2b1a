#include <cptrace/solvers/flatzinc/lexer.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace cptrace::flatzinc {
namespace {

constexpr std::size_t most_quoted = 40;

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

} // namespace

Lexer::Lexer(std::string_view text, std::string file) : text_(text), file_(std::move(file)) {
    advance();
}

Token Lexer::take() {
    const Token token = token_;
    advance();
    return token;
}

bool Lexer::accept(std::string_view text) {
    const bool found = at(text);
    if (found) {
        advance();
    }
    return found;
}

void Lexer::expect(std::string_view text) {
    if (!accept(text)) {
        fail_expected(fmt::format("'{}'", text));
    }
}

Token Lexer::expect(Token::Kind kind, std::string_view what) {
    if (token_.kind != kind) {
        fail_expected(what);
    }
    return take();
}

void Lexer::fail(const Token& where, std::string_view cause) const {
    const auto before = text_.substr(0, static_cast<std::size_t>(where.text.data() - text_.data()));
    const std::size_t column = before.size() - (before.rfind('\n') + 1) + 1;
    throw Error(fmt::format("{}:{}:{}: {}", file_, where.line, column, cause));
}

void Lexer::fail_expected(std::string_view what) const {
    fail(token_, token_.kind == Token::Kind::end
                     ? fmt::format("expected {}, but the file ends", what)
                     : fmt::format("expected {}, but found '{}'", what,
                                   token_.text.substr(0, most_quoted)));
}

void Lexer::skip_space() {
    while (position_ < text_.size()) {
        const char c = text_[position_];
        std::size_t next = position_ + 1;
        if (c == '%') {
            next = std::min(text_.find('\n', position_), text_.size());
        } else if (c == '/' && at_offset(next) == '*') {
            next = text_.find("*/", position_ + 2);
            if (next == std::string_view::npos) {
                fail({.text = text_.substr(position_), .line = line_}, "the comment never ends");
            }
            next += 2;
        } else if (c != ' ' && (c < '\t' || c > '\r')) {
            return;
        }
        line_ += static_cast<std::uint32_t>(
            std::count(text_.begin() + position_, text_.begin() + next, '\n'));
        position_ = next;
    }
}

void Lexer::advance() {
    skip_space();
    token_ = {.text = text_.substr(position_, 0), .line = line_};
    if (position_ == text_.size()) {
        return;
    }
    const char c = text_[position_];
    if (c == '"') {
        return read_string();
    }
    if (is_digit(c) || ((c == '-' || c == '+') && is_digit(at_offset(position_ + 1)))) {
        return read_number();
    }
    std::size_t end = position_ + 1;
    token_.kind = Token::Kind::word;
    if (is_letter(c)) {
        while (is_letter(at_offset(end)) || is_digit(at_offset(end))) {
            ++end;
        }
    } else if (c == '\'') {
        end = text_.find_first_of("'\n", end);
        if (at_offset(end++) != '\'') {
            fail(token_, "the quoted name never ends");
        }
    } else {
        token_.kind = Token::Kind::symbol;
        end += (c == ':' || c == '.') && at_offset(end) == c ? 1 : 0;
        // A character outside ASCII is quoted whole in the message.
        while ((static_cast<unsigned char>(at_offset(end)) & 0xC0U) == 0x80) {
            ++end;
        }
    }
    token_.text = text_.substr(position_, end - position_);
    position_ = end;
}

void Lexer::read_number() {
    const bool negative = text_[position_] == '-';
    std::size_t digits = position_ + (is_digit(text_[position_]) ? 0 : 1);
    int base = 10;
    if (text_[digits] == '0' && (at_offset(digits + 1) == 'x' || at_offset(digits + 1) == 'o')) {
        base = text_[digits + 1] == 'x' ? 16 : 8;
        digits += 2;
    }
    const char* const first = text_.data() + digits;
    const char* const last = text_.data() + text_.size();
    std::uint64_t magnitude = 0;
    auto result = std::from_chars(first, last, magnitude, base);
    const auto after = static_cast<std::size_t>(result.ptr - text_.data());
    const char next = at_offset(after);
    if (base == 10 &&
        ((next == '.' && is_digit(at_offset(after + 1))) || next == 'e' || next == 'E')) {
        token_.kind = Token::Kind::real;
        result = std::from_chars(first, last, token_.real);
        token_.real = negative ? -token_.real : token_.real;
    } else {
        token_.kind = Token::Kind::integer;
        token_.integer = static_cast<std::int64_t>(negative ? 0 - magnitude : magnitude);
        if (magnitude > std::uint64_t{INT64_MAX} + (negative ? 1 : 0)) {
            result.ec = std::errc::result_out_of_range;
        }
    }
    token_.text = {text_.data() + position_, result.ptr};
    if (result.ec != std::errc()) {
        fail(token_, fmt::format("{} is not a number that fits in 64 bits",
                                 token_.text.substr(0, most_quoted)));
    }
    position_ += token_.text.size();
}

void Lexer::read_string() {
    std::size_t end = position_;
    for (bool escaped = true; escaped;) {
        end = text_.find('"', end + 1);
        if (end == std::string_view::npos) {
            break;
        }
        escaped = (end - 1 - text_.find_last_not_of('\\', end - 1)) % 2 == 1;
    }
    const std::string_view body = text_.substr(position_ + 1, end - position_ - 1);
    if (end == std::string_view::npos || body.find('\n') != std::string_view::npos) {
        fail(token_, "the string does not end on its line");
    }
    token_.kind = Token::Kind::string;
    token_.text = body;
    position_ = end + 1;
}

} // namespace cptrace::flatzinc
