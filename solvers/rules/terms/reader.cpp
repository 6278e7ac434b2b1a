#include <cptrace/solvers/rules/terms/reader.hpp>

#include <cptrace/solvers/rules/terms/numbers.hpp>

#include <fmt/format.h>
#include <gmpxx.h>

#include <utility>

namespace cptrace::rules {
namespace {

Term negated(Heap& heap, Term number) {
    if (number.is(Kind::real)) {
        return real_term(heap, -to_real(number));
    }
    const mpq_class value = -mpq_class(Exact(number).rational());
    return rational_term(heap, value.get_mpq_t());
}

} // namespace

std::optional<Sentence> Reader::sentence(bool may_end) {
    token_ = lexer_.next();
    if (token_.type == Token::Type::end) {
        return std::nullopt;
    }
    sentence_ = {.line = token_.line};
    variables_ = {};
    sentence_.term = term(top_priority, Setting::free);
    if (token_.type != Token::Type::full_stop && !(may_end && token_.type == Token::Type::end)) {
        unexpected("an operator or a full stop");
    }
    return std::move(sentence_);
}

std::optional<Sentence> Reader::only() {
    std::optional<Sentence> found = sentence(true);
    if (token_ = lexer_.next(); token_.type != Token::Type::end) {
        unexpected("nothing after the full stop");
    }
    return found;
}

Token Reader::take() {
    if (token_.type == Token::Type::name || token_.type == Token::Type::quoted) {
        sentence_.names.emplace_back(token_.term.name(), token_.line);
    }
    sentence_.last_line = token_.line;
    return std::exchange(token_, lexer_.next());
}

void Reader::unexpected(std::string_view wanted) const {
    std::string_view shown = token_.text;
    for (int left = 40; left > 0 && !shown.empty() && shown[0] != '\n'; --left) {
        take_character(shown);
    }
    lexer_.refuse(token_,
                  fmt::format("syntax error: expected {}, but found {}", wanted,
                              token_.type == Token::Type::end ? "the end of the text"
                              : token_.type == Token::Type::full_stop
                                  ? "a full stop"
                                  : fmt::format("`{}`", token_.text.substr(0, token_.text.size() -
                                                                                  shown.size()))));
}

void Reader::expect(char mark, std::string_view wanted) {
    if (!token_.is(mark)) {
        unexpected(wanted);
    }
    take();
}

const Operators* Reader::operators_ahead(Setting setting) const {
    const bool may_be = token_.type == Token::Type::name ||
                        (token_.is(',') && setting == Setting::free) ||
                        (token_.is('|') && setting != Setting::item);
    return may_be ? &atoms_.operators(token_.term.name()) : nullptr;
}

bool Reader::term_ahead() const {
    if (token_.type == Token::Type::name && lexer_.after(token_) != '(') {
        const Operators& own = atoms_.operators(token_.term.name());
        return own.infix.priority == 0 || own.prefix.priority > 0;
    }
    return token_.type < Token::Type::punctuation || token_.is('(') || token_.is('[') ||
           token_.is('{');
}

Term Reader::term(int most, Setting setting) {
    if (++depth_ > most_nesting) {
        lexer_.refuse(token_, fmt::format("terms nest more than {} deep, the limit", most_nesting));
    }
    Parsed left = operand(most, setting);
    const auto applies = [&](const Operator& each) {
        return each.priority > 0 && each.priority <= most && left.priority <= each.left;
    };
    while (const Operators* ahead = operators_ahead(setting)) {
        if (token_.is(',') && applies(ahead->infix)) {
            left = {conjunction(left.term), ahead->infix.priority};
        } else if (applies(ahead->infix)) {
            const Atom name = take().term.name();
            left = {applies(ahead->postfix) && !term_ahead()
                        ? heap_.compound(name, left.term)
                        : heap_.compound(name, left.term, term(ahead->infix.right, setting)),
                    ahead->infix.priority};
        } else if (applies(ahead->postfix)) {
            left = {heap_.compound(take().term.name(), left.term), ahead->postfix.priority};
        } else {
            break;
        }
    }
    --depth_;
    return left.term;
}

Term Reader::conjunction(Term first) {
    Term whole = first;
    Term* last = &whole;
    while (token_.is(',')) {
        take();
        *last = heap_.compound(Atom::comma, *last, term(argument_priority, Setting::free));
        last = &(*last)[1];
    }
    return whole;
}

Reader::Parsed Reader::operand(int most, Setting setting) {
    switch (token_.type) {
    case Token::Type::name:
    case Token::Type::quoted:
        return named(most, setting);
    case Token::Type::variable:
        return {variable(take().text)};
    case Token::Type::literal:
        return {take().term};
    default:
        return {bracketed()};
    }
}

Reader::Parsed Reader::named(int most, Setting setting) {
    const Token name = take();
    if (lexer_.after(name) == '(') {
        return {application(name.term.name())};
    }
    if (name.text == "-" && is_digit(lexer_.after(name))) {
        return {negated(heap_, take().term)};
    }
    const Operator prefix = atoms_.operators(name.term.name()).prefix;
    if (name.type == Token::Type::quoted || prefix.priority == 0 || !term_ahead()) {
        return {name.term};
    }
    return {heap_.compound(name.term.name(), term(std::min(prefix.right, most), setting)),
            std::min(prefix.priority, most)};
}

Term Reader::application(Atom name) {
    take();
    const std::vector<Term> arguments = sequence(Setting::argument);
    expect(')', "an operator, `,` or `)`");
    return heap_.make(Term::functor(name, arguments.size()), arguments);
}

Term Reader::bracketed() {
    if (!token_.is('(') && !token_.is('[') && !token_.is('{')) {
        unexpected("a term");
    }
    const Token open = take();
    if ((open.is('[') && token_.is(']')) || (open.is('{') && token_.is('}'))) {
        const Atom name = open.is('[') ? Atom::nil : Atom::braces;
        return lexer_.after(take()) == '(' ? application(name) : Term::atom(name);
    }
    if (open.is('[')) {
        const std::vector<Term> items = sequence(Setting::item);
        const Term tail = token_.is('|') ? (take(), term(top_priority, Setting::item)) : empty_list;
        expect(']', "an operator, `,` or `]`");
        return heap_.list(items, tail);
    }
    const Term inner = term(top_priority, Setting::free);
    expect(open.is('(') ? ')' : '}', open.is('(') ? "an operator or `)`" : "an operator or `}`");
    return open.is('(') ? inner : heap_.compound(Atom::braces, inner);
}

std::vector<Term> Reader::sequence(Setting setting) {
    std::vector<Term> terms{term(top_priority, setting)};
    while (token_.is(',')) {
        take();
        terms.push_back(term(top_priority, setting));
    }
    return terms;
}

Term Reader::variable(std::string_view name) {
    if (name == "_") {
        return heap_.variable();
    }
    Term& known = variables_[name];
    if (!known) {
        known = heap_.variable();
        sentence_.variables.emplace_back(name, known);
    }
    return known;
}

} // namespace cptrace::rules
