// Short tables of figures.
#pragma once

#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// The first row is the heading. A column whose other cells are all empty is left out.
class Columns {
public:
    /// A heading that starts with `<` is that of a column which is set to the left.
    explicit Columns(std::vector<std::string> headings);

    /// The cells need not be `printable`. Missing ones are empty.
    void add(std::vector<std::string> cells);
    /// Lines are cut to the style's width.
    [[nodiscard]] std::string text(const Style& style) const;

private:
    std::vector<std::vector<std::string>> rows_;
    std::vector<bool> to_left_;
};

} // namespace cptrace::terminal
