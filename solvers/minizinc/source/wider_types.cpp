#include <cptrace/solvers/minizinc/source/wider_types.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

using TypePart = TypeNames::Part;

constexpr unsigned deepest_type = 50;
constexpr unsigned most_type_parts = 1000;

std::string_view word_in(const TypePart& part, std::size_t at) {
    return at < part.end ? (*part.tokens)[at].text : "";
}

/// The first such word that stands in no brackets, or else the end.
std::size_t find_word(const TypePart& part, std::string_view word) {
    std::size_t at = part.first;
    while (at < part.end && word_in(part, at) != word) {
        at = (*part.tokens)[at].last + 1;
    }
    return std::min(at, part.end);
}

std::string text_between(const TypePart& part, std::size_t first, std::size_t end) {
    std::string text;
    for (std::size_t at = first; at < std::min(end, part.end); ++at) {
        const bool apart = at > first && word_in(part, at - 1).end() != word_in(part, at).begin();
        text.append(apart ? " " : "").append(word_in(part, at));
    }
    return text;
}

} // namespace

class TypeNames::Widener {
public:
    explicit Widener(const TypeNames& names) : names_(names) {}

    WiderType run(const Part& type) && {
        result_.text = write(type, {}, 0);
        result_.has_domain &= parts_ <= most_type_parts;
        return std::move(result_);
    }

private:
    /// What stands before a type's base, which may come from several aliases.
    struct Modifiers {
        bool variable = false;
        bool optional = false;
        bool set = false;
        bool in_structure = false;

        [[nodiscard]] std::string text() const {
            return fmt::format("{}{}{}", variable ? "var " : "", optional ? "opt " : "",
                               set ? "set of " : "");
        }
    };

    std::string write(Part type, Modifiers modifiers, unsigned depth) {
        parts_ += depth > deepest_type ? most_type_parts : 1;
        if (parts_ > most_type_parts) {
            return {};
        }
        for (;; ++type.first) {
            const std::string_view word = word_in(type, type.first);
            modifiers.variable |= word == "var";
            modifiers.optional |= word == "opt";
            modifiers.set |= word == "set";
            if (word != "var" && word != "par" && word != "opt" && word != "set" && word != "of") {
                break;
            }
        }
        const std::string_view word = word_in(type, type.first);
        if (word == "array" || word == "list") {
            const std::size_t of = find_word(type, "of");
            return text_between(type, type.first, of) + " of " +
                   write({type.tokens, of + 1, type.end}, modifiers, depth + 1);
        }
        if (const auto alias = names_.aliases_.find(word);
            alias != names_.aliases_.end() && type.first + 1 == type.end) {
            return write(alias->second, modifiers, depth + 1);
        }
        if ((word == "record" || word == "tuple") && word_in(type, type.first + 1) == "(") {
            return write_structure(type, modifiers, depth);
        }
        return write_base(type, modifiers);
    }

    std::string write_structure(const Part& type, Modifiers modifiers, unsigned depth) {
        const std::size_t close = std::min((*type.tokens)[type.first + 1].last, type.end);
        const Modifiers inner{.variable = modifiers.variable, .in_structure = true};
        std::string text = std::string(word_in(type, type.first)) + "(";
        for (Part rest{type.tokens, type.first + 2, close}; rest.first < rest.end;) {
            const Part field{type.tokens, rest.first, find_word(rest, ",")};
            const std::size_t colon = find_word(field, ":");
            text += write({type.tokens, field.first, colon}, inner, depth + 1) +
                    text_between(rest, colon, field.end + 1);
            rest.first = field.end + 1;
        }
        // Another structure may be joined to it with `++`.
        return text + ")" + text_between(type, close + 1, type.end);
    }

    std::string write_base(const Part& type, Modifiers modifiers) {
        const std::string base = text_between(type, type.first, type.end);
        result_.has_variables |= modifiers.variable;
        // A field must keep its enum, or the structure is of another type.
        if (!modifiers.variable || base.empty() || base == "int" || base == "bool" ||
            base == "float" || (modifiers.in_structure && names_.enums_.contains(base))) {
            return modifiers.text() + base;
        }
        result_.has_domain = true;
        return modifiers.text() + fmt::format("(min({0}) - {1})..(max({0}) + {1})", base,
                                              fmt::format("max(10, max({0}) - min({0}))", base));
    }

    const TypeNames& names_;
    WiderType result_;
    unsigned parts_ = 0;
};

void TypeNames::read(const std::vector<SourceToken>& tokens) {
    for (Part rest{&tokens, 0, tokens.size()}; rest.first < rest.end;) {
        const Part item{&tokens, rest.first, find_word(rest, ";")};
        const std::string_view name = word_in(item, item.first + 1);
        if (word_in(item, item.first) == "enum") {
            enums_.insert(name);
        } else if (word_in(item, item.first) == "type") {
            aliases_[name] = {&tokens, find_word(item, "=") + 1, item.end};
        }
        rest.first = item.end + 1;
    }
}

WiderType TypeNames::widen(const std::vector<SourceToken>& tokens, std::size_t first,
                           std::size_t end) const {
    return Widener(*this).run({&tokens, first, end});
}

} // namespace cptrace::flatzinc
