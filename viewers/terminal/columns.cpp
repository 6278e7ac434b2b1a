#include <cptrace/viewers/terminal/columns.hpp>

#include <algorithm>

namespace cptrace::terminal {

Columns::Columns(std::vector<std::string> headings) {
    for (std::string& heading : headings) {
        to_left_.push_back(heading.starts_with('<'));
        heading.erase(0, to_left_.back() ? 1 : 0);
    }
    add(std::move(headings));
}

void Columns::add(std::vector<std::string> cells) {
    cells.resize(to_left_.size());
    for (std::string& cell : cells) {
        cell = printable(cell);
    }
    rows_.push_back(std::move(cells));
}

std::string Columns::text(const Style& style) const {
    std::vector<std::size_t> widths(to_left_.size());
    for (std::size_t column = 0; column < widths.size(); ++column) {
        for (const auto& row : rows_) {
            if (&row != &rows_.front() && !row[column].empty()) {
                widths[column] =
                    std::max({widths[column], width_of(row[column]), width_of(rows_[0][column])});
            }
        }
    }
    std::string result;
    for (const auto& row : rows_) {
        std::string line;
        for (std::size_t column = 0; column < widths.size(); ++column) {
            if (widths[column] > 0) {
                const std::string padding(widths[column] - width_of(row[column]), ' ');
                line += "  " + (to_left_[column] ? row[column] + padding : padding + row[column]);
            }
        }
        line = fitted(line.erase(line.find_last_not_of(' ') + 1), style.width);
        if (&row != &rows_.front()) {
            result += line + "\n";
        } else if (!line.empty()) {
            result += style.faint(line) + "\n";
        }
    }
    return result;
}

} // namespace cptrace::terminal
