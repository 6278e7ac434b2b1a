#include <cptrace/solvers/rules/terms/lexer.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/rules/terms/numbers.hpp>

#include <fmt/format.h>
#include <gmpxx.h>

#include <charconv>

namespace cptrace::rules {
namespace {

constexpr std::string_view no_break_space = "\u00A0";

bool is_layout(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

bool is_digit_in(int base, char c) {
    int value = 0;
    return std::from_chars(&c, &c + 1, value, base).ec == std::errc();
}

} // namespace

Lexer::Lexer(std::string_view text, std::string file, Atoms& atoms, Heap& heap)
    : text_(text), file_(std::move(file)), atoms_(atoms), heap_(heap) {
    if (text.starts_with("#!")) {
        skip_while([](char c) { return c != '\n'; });
    }
}

void Lexer::refuse(const Token& token, std::string_view cause) const {
    const std::string_view before = text_.substr(0, token.offset);
    const auto column = std::ranges::count_if(before.substr(before.rfind('\n') + 1),
                                              [](char c) { return (c & 0xC0) != 0x80; });
    throw Error(fmt::format("{}:{}:{}: {}", file_, token.line, column + 1, cause));
}

template <class Test>
void Lexer::skip_while(const Test& test) {
    for (; offset_ < text_.size() && test(text_[offset_]); ++offset_) {
        line_ += text_[offset_] == '\n' ? 1 : 0;
    }
}

void Lexer::skip_layout() {
    for (std::size_t before = SIZE_MAX; before != offset_;) {
        before = offset_;
        skip_while(is_layout);
        const std::string_view rest = text_.substr(offset_);
        if (rest.starts_with('%')) {
            skip_while([](char c) { return c != '\n'; });
        } else if (rest.starts_with("/*")) {
            const std::size_t close = text_.find("*/", offset_ + 2);
            if (close == std::string_view::npos) {
                refuse({.line = line_, .offset = offset_}, "this comment is never closed");
            }
            skip_while([&](char /*c*/) { return offset_ < close + 2; });
        } else if (rest.starts_with(no_break_space)) {
            offset_ += no_break_space.size();
        }
    }
}

Token Lexer::next() {
    skip_layout();
    Token token{.line = line_, .offset = offset_};
    if (offset_ == text_.size()) {
        return token;
    }
    try {
        scan(token);
    } catch (const Fault& fault) {
        refuse(token, fault.what());
    }
    token.text = text_.substr(token.offset, offset_ - token.offset);
    if (token.type == Token::Type::name || token.is(',') || token.is('|')) {
        token.term = atoms_.atom(token.text);
    }
    return token;
}

void Lexer::scan(Token& token) {
    using enum Token::Type;
    const char first = text_[offset_];
    const char second = at(offset_ + 1);
    if (is_digit(first)) {
        token.type = literal;
        token.term = number(token);
    } else if (is_name_character(first)) {
        token.type = is_small_letter(first) ? name : variable;
        skip_while([this](char c) {
            return is_name_character(c) && !text_.substr(offset_).starts_with(no_break_space);
        });
    } else if (first == '\'' || first == '"') {
        token.type = first == '"' ? literal : Token::Type::quoted;
        const Atom text = atoms_.intern(this->quoted(token));
        token.term = first == '"' ? Term::string(text) : Term::atom(text);
    } else if (first == '`') {
        const std::string text = this->quoted(token);
        std::vector<Term> codes;
        for (std::string_view rest = text; !rest.empty();) {
            codes.push_back(Term::small(take_character(rest)));
        }
        token.type = literal;
        token.term = heap_.list(codes);
    } else if (first == '.' && (is_layout(second) || second == '%' || second == '\0')) {
        token.type = full_stop;
        ++offset_;
    } else if (is_symbol_character(first)) {
        token.type = name;
        skip_while(is_symbol_character);
    } else if (std::string_view("()[]{},|!;").find(first) != std::string_view::npos) {
        token.type = first == '!' || first == ';' ? name : punctuation;
        ++offset_;
    } else {
        refuse(token,
               fmt::format("the character with the code {} has no place in a program", int{first}));
    }
}

std::string Lexer::digits(int base) {
    std::string found;
    while (is_digit_in(base, at(offset_)) ||
           (at(offset_) == '_' && !found.empty() && is_digit_in(base, at(offset_ + 1)))) {
        found.append(at(offset_) == '_' ? 0 : 1, at(offset_));
        ++offset_;
    }
    if (found.size() > most_number_bits / 64) {
        throw Fault("this number has more than a million digits, the limit");
    }
    return found;
}

Term Lexer::number(const Token& token) {
    const char mark = at(offset_) == '0' ? at(offset_ + 1) : '\0';
    if (mark == '\'' && offset_ + 2 < text_.size()) {
        offset_ += text_.substr(offset_ + 2).starts_with("''") ? 3 : 2;
        const std::string escaped = at(offset_) == '\\' ? escape(token) : "";
        std::string_view rest = escaped.empty() ? text_.substr(offset_) : escaped;
        const std::int64_t code = rest.empty() ? 0 : take_character(rest);
        offset_ = escaped.empty() ? text_.size() - rest.size() : offset_;
        return Term::small(code);
    }
    const int base = mark == 'x' ? 16 : mark == 'o' ? 8 : mark == 'b' ? 2 : 10;
    if (base != 10 && is_digit_in(base, at(offset_ + 2))) {
        offset_ += 2;
        return integer_term(heap_, mpz_class(digits(base), base).get_mpz_t());
    }
    std::string text = digits(10);
    const auto part = [&](std::string_view marks, bool may_have_sign) {
        const bool has_sign = may_have_sign && (at(offset_ + 1) == '-' || at(offset_ + 1) == '+');
        const std::size_t length = has_sign ? 2 : 1;
        if (marks.find(at(offset_)) == std::string_view::npos || !is_digit(at(offset_ + length))) {
            return false;
        }
        text += text_.substr(offset_, length);
        offset_ += length;
        text += digits(10);
        return true;
    };
    if (part("r", false)) {
        text[text.find('r')] = '/';
        mpq_class value(text, 10);
        if (value.get_den() == 0) {
            throw Fault("division by zero");
        }
        value.canonicalize();
        return rational_term(heap_, value.get_mpq_t());
    }
    const bool has_point = part(".", false);
    if (!part("eE", true) && !has_point) {
        return integer_term(heap_, mpz_class(text, 10).get_mpz_t());
    }
    double value = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc()) {
        throw Fault("this number is out of a float's range");
    }
    return real_term(heap_, value);
}

std::string Lexer::quoted(const Token& token) {
    const char quote = text_[offset_++];
    std::string text;
    while (at(offset_) != quote || at(offset_ + 1) == quote) {
        if (offset_ >= text_.size()) {
            refuse(token, "this quote is never closed");
        }
        const char c = text_[offset_];
        if (c == '\\') {
            text += escape(token);
        } else {
            text += c;
            line_ += c == '\n' ? 1 : 0;
            offset_ += c == quote ? 2 : 1;
        }
    }
    ++offset_;
    return text;
}

std::string Lexer::escape(const Token& token) {
    constexpr std::string_view letters = "abfnrtves\\'\"`";
    constexpr std::string_view meanings = "\a\b\f\n\r\t\v\x1B \\'\"`";
    const char c = at(++offset_);
    if (const std::size_t position = letters.find(c); position != std::string_view::npos) {
        ++offset_;
        return {meanings[position]};
    }
    if (c == '\n' || c == 'c') {
        ++offset_;
        line_ += c == '\n' ? 1 : 0;
        skip_while([&](char next) { return c == 'c' && is_layout(next); });
        return {};
    }
    offset_ += c == 'x' || c == 'u' || c == 'U' ? 1 : 0;
    const std::string_view rest = text_.substr(offset_, c == 'u'   ? 4
                                                        : c == 'U' ? 8
                                                                   : std::string_view::npos);
    std::int64_t code = 0;
    const auto [end, error] =
        std::from_chars(rest.data(), rest.data() + rest.size(), code, is_digit(c) ? 8 : 16);
    if (error != std::errc() || !(is_digit(c) || c == 'x' || c == 'u' || c == 'U')) {
        refuse(token, "this text has a backslash that starts no escape. Write \\\\ for one.");
    }
    offset_ += end - rest.data();
    offset_ += c != 'u' && c != 'U' && at(offset_) == '\\' ? 1 : 0;
    return character_text(code);
}

} // namespace cptrace::rules
