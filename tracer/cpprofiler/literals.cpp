#include <cptrace/tracer/cpprofiler/literals.hpp>

#include <cptrace/schema/nogoods.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/schema/words.hpp>

#include <fmt/format.h>

namespace cptrace::cpprofiler {
namespace {

using LiteralKind = Literal::Kind;

bool is_identifier_character(char c) {
    return (c >= 'A' && c <= 'Z') || c == '_' || (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z');
}

/// For a word with no spaces or brackets.
std::optional<Literal> plain_literal(std::string_view word) {
    constexpr std::array<std::pair<std::string_view, Relation>, 5> signs{
        {{">=", Relation::greater_equal},
         {"<=", Relation::less_equal},
         {"==", Relation::equal},
         {"!=", Relation::not_equal},
         {"?=", Relation::not_equal}}};
    const std::string_view name(word.begin(),
                                std::ranges::find_if_not(word, is_identifier_character));
    word.remove_prefix(name.size());
    if (word.empty() && (name == "true" || name == "false")) {
        return Literal{.value = name == "true" ? 1 : 0};
    }
    std::optional<Literal> literal;
    if (word == "=true" || word == "=false") {
        literal = {LiteralKind::comparison, name, Relation::equal, word == "=true" ? 1 : 0, true};
    } else if (word == "=fixed" || word == "=notfixed") {
        literal = {LiteralKind::fixed, name, Relation::equal, word == "=fixed" ? 1 : 0};
    }
    for (const auto& [sign, relation] : signs) {
        if (const auto value =
                word.starts_with(sign) ? number_in<std::int32_t>(word.substr(2)) : std::nullopt) {
            literal = {LiteralKind::comparison, name, relation, *value};
            break;
        }
    }
    return literal && name.empty() ? Literal{.kind = LiteralKind::internal, .value = -1} : literal;
}

/// For a word such as `(x>=3)=false`.
std::optional<Literal> reified_literal(std::string_view word) {
    const std::optional<Literal> inner = plain_literal(take_until(word, ')').substr(1));
    if (!inner || (word != "=true" && word != "=false")) {
        return std::nullopt;
    }
    return word == "=true" ? *inner : inner->negated();
}

} // namespace

Literal Literal::negated() const {
    Literal other = *this;
    if (kind != Kind::comparison || is_boolean) {
        other.value = value < 0 ? value : value ^ 1; // NOLINT(*-signed-bitwise)
    } else if (relation == Relation::less_equal || relation == Relation::greater_equal) {
        const bool was_upper = relation == Relation::less_equal;
        other.relation = was_upper ? Relation::greater_equal : Relation::less_equal;
        other.value += was_upper ? 1 : -1;
    } else {
        other.relation = relation == Relation::equal ? Relation::not_equal : Relation::equal;
    }
    return other;
}

std::optional<Literal> take_literal(std::string_view& text) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(' ')));
    std::string_view rest = text;
    std::optional<Literal> literal;
    if (take_prefix(rest, "UNKNOWN_LITERAL (")) {
        if (const auto id = number_in<std::uint32_t>(take_until(rest, ')'))) {
            literal = {.kind = LiteralKind::internal, .value = *id};
        }
    } else {
        const std::string_view word = take_until(rest, ' ');
        literal = word.starts_with('(') ? reified_literal(word) : plain_literal(word);
    }
    text = literal ? rest : text;
    return literal;
}

std::string internal_text(const Literal& literal) {
    return literal.value < 0 ? "internal"
                             : fmt::format("{}internal({})", literal.value % 2 == 0 ? "not " : "",
                                           literal.value / 2);
}

std::string as_clause(std::string_view nogood) {
    std::string clause;
    std::string_view rest = nogood;
    for (std::string_view before = rest; const auto literal = take_literal(rest); before = rest) {
        std::string_view word = before.substr(before.find_first_not_of(' '));
        clause.append(clause.empty() ? "" : literal_separator)
            .append(literal->kind == LiteralKind::internal ? internal_text(*literal)
                                                           : std::string(take_until(word, ' ')));
    }
    return rest.empty() ? clause : std::string(nogood);
}

} // namespace cptrace::cpprofiler
