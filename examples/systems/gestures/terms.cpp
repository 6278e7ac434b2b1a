#include "terms.hpp"

#include <fmt/format.h>

#include <charconv>

namespace systems::gestures {
namespace {

Term read_term(Scanner& scanner, int depth, bool may_have_key) {
    if (depth > most_nesting) {
        scanner.refuse_here(
            fmt::format("terms are nested more than {} deep, the limit", most_nesting));
    }
    const Token token = scanner.next();
    Term term{.place = token.place};
    if (token.kind == Token::Kind::number) {
        if (std::from_chars(token.text.begin(), token.text.end(), term.number).ec != std::errc() ||
            term.number > largest_number) {
            scanner.refuse_here(fmt::format("this number is above {}, the limit", largest_number));
        }
        scanner.take();
        return term;
    }
    if (token.kind != Token::Kind::word) {
        scanner.expected("a name or a whole number");
    }
    term.name = scanner.take().text;
    if (may_have_key && scanner.accept({"="})) {
        Term value = read_term(scanner, depth, false);
        value.key = term.name;
        return value;
    }
    if (scanner.accept({"("})) {
        do {
            term.arguments.push_back(read_term(scanner, depth + 1, true));
        } while (scanner.accept({","}));
        if (!scanner.accept({")"})) {
            scanner.expected("`,` or `)`");
        }
    }
    return term;
}

} // namespace

std::vector<Term> parse_terms(std::string_view text, const std::string& file) {
    Scanner scanner(text, file);
    std::vector<Term> terms;
    while (!scanner.at_end()) {
        terms.push_back(read_term(scanner, 0, false));
        scanner.expect(".");
    }
    return terms;
}

} // namespace systems::gestures
