// The rows of a query, in columns.
#pragma once

#include <cptrace/tracer/records/tables.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// Printable, and empty for a null.
[[nodiscard]] std::string cell_text(const records::Cell& cell);

/// It holds back the first rows to find the columns' widths. Each function gives the text that is
/// ready to print.
class TableView {
public:
    TableView(const std::vector<std::string>& columns, const Style& style);

    [[nodiscard]] std::string add(const records::Row& row);
    [[nodiscard]] std::string finish();

private:
    [[nodiscard]] std::string line(const std::vector<std::string>& cells) const;

    Style style_;
    std::vector<std::vector<std::string>> held_;
    std::vector<std::size_t> widths_;
    std::vector<bool> has_text_;
};

} // namespace cptrace::terminal
