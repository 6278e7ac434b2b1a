#include <cptrace/viewers/terminal/table_view.hpp>

#include <fmt/format.h>

namespace cptrace::terminal {
namespace {

constexpr std::size_t rows_held = 1000;
/// A longer cell is printed whole, but does not widen its column.
constexpr std::size_t widest_column = 80;

} // namespace

std::string cell_text(const records::Cell& cell) {
    if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
        return std::to_string(*whole);
    }
    if (const auto* real = std::get_if<double>(&cell)) {
        return fmt::format("{}", *real);
    }
    const auto* text = std::get_if<std::string>(&cell);
    return text != nullptr ? printable(*text) : "";
}

TableView::TableView(const std::vector<std::string>& columns, const Style& style)
    : style_(style), held_(1), has_text_(columns.size()) {
    for (const std::string& column : columns) {
        held_[0].push_back(printable(column));
        widths_.push_back(width_of(held_[0].back()));
    }
}

std::string TableView::add(const records::Row& row) {
    std::vector<std::string> cells(row.size());
    std::transform(row.begin(), row.end(), cells.begin(), cell_text);
    if (held_.empty()) {
        return line(cells) + "\n";
    }
    for (std::size_t i = 0; i < row.size(); ++i) {
        widths_[i] = std::max(widths_[i], std::min(width_of(cells[i]), widest_column));
        has_text_[i] = has_text_[i] || std::holds_alternative<std::string>(row[i]);
    }
    held_.push_back(std::move(cells));
    return held_.size() > rows_held ? finish() : "";
}

std::string TableView::finish() {
    std::string text;
    for (const auto& cells : held_) {
        text += (text.empty() ? style_.bold(line(cells)) : line(cells)) + "\n";
    }
    held_.clear();
    return text;
}

std::string TableView::line(const std::vector<std::string>& cells) const {
    std::string text;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const std::string padding(widths_[i] - std::min(widths_[i], width_of(cells[i])), ' ');
        text.append(i == 0 ? "" : "  ")
            .append(has_text_[i] ? cells[i] : padding)
            .append(has_text_[i] ? padding : cells[i]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    return text;
}

} // namespace cptrace::terminal
