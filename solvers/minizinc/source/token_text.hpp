// Finds its way among the tokens of a MiniZinc file, by their brackets and operators.
#pragma once

#include <cptrace/solvers/minizinc/source/source_tokens.hpp>

#include <set>
#include <string>

namespace cptrace::flatzinc {

/// The tokens from `first` up to `end`.
struct Tokens {
    std::size_t first = 0;
    std::size_t end = 0;

    [[nodiscard]] bool empty() const { return first >= end; }
};

/// Any position may be given, also one past the end.
class TokenText {
public:
    using Words = std::initializer_list<std::string_view>;

    /// The tokens must outlive it.
    explicit TokenText(const std::vector<SourceToken>& tokens) : all_(tokens) {}

    [[nodiscard]] std::string_view word(std::size_t at) const {
        return at < all_.size() ? all_[at].text : "";
    }
    [[nodiscard]] std::uint32_t line(std::size_t at) const {
        return at < all_.size() ? all_[at].line : 0;
    }
    [[nodiscard]] bool is(std::size_t at, Words words) const;
    [[nodiscard]] bool is_name(std::size_t at) const;
    /// The position after a token, or after the bracket that closes it.
    [[nodiscard]] std::size_t after(std::size_t at) const {
        return (at < all_.size() ? all_[at].last : at) + 1;
    }

    /// The first of these words that stands in no brackets, or else the end.
    [[nodiscard]] std::size_t find(Tokens part, Words words) const;
    /// None of the pieces is empty.
    [[nodiscard]] std::vector<Tokens> split(Tokens part, Words separators) const;
    /// The operands of a conjunction, or else the whole expression.
    [[nodiscard]] std::vector<Tokens> conjunction(Tokens part) const;
    [[nodiscard]] Tokens without_brackets(Tokens part) const;
    [[nodiscard]] std::set<std::string> names_in(Tokens part) const;
    /// On one line, without comments. A long one is cut short.
    [[nodiscard]] std::string text(Tokens part) const;
    /// The same, however long.
    [[nodiscard]] std::string whole_text(Tokens part) const { return text_up_to(part, SIZE_MAX); }
    /// Whether nothing stands between a token and the next.
    [[nodiscard]] bool adjoins(std::size_t at) const {
        return word(at).data() + word(at).size() == word(at + 1).data();
    }

private:
    [[nodiscard]] std::string text_up_to(Tokens part, std::size_t longest_text) const;

    const std::vector<SourceToken>& all_;
};

} // namespace cptrace::flatzinc
