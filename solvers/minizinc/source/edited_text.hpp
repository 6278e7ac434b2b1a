// Edits of a MiniZinc file that leave every line where it was.
#pragma once

#include <cptrace/solvers/minizinc/source/model_outline.hpp>

#include <map>

namespace cptrace::flatzinc {

/// Places are those of the original text. No inserted text may have a line end.
class EditedText {
public:
    explicit EditedText(std::string text) : text_(std::move(text)) {}

    void blank(const Stretch& place);
    /// Of two places that share an end, the outer one must be wrapped first.
    void wrap(const Stretch& place, std::string before, std::string after);

    [[nodiscard]] std::string result() const;

private:
    std::string text_;
    std::multimap<std::size_t, std::string> insertions_;
};

[[nodiscard]] std::string string_literal(std::string_view text);

/// MiniZinc that defines `function bool: NAME(string: key)`, which is true of these keys.
[[nodiscard]] std::string membership_test(std::string_view name, std::vector<std::string> keys);

} // namespace cptrace::flatzinc
