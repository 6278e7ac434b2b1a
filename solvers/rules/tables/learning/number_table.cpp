#include <cptrace/solvers/rules/tables/learning/number_table.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/rules/tables/csv.hpp>
#include <cptrace/solvers/rules/tables/csv_rows.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace cptrace::rules {
namespace {

void widen(Box& box, Tuple tuple) {
    for (std::size_t i = 0; i < box.size(); ++i) {
        box[i] = {std::min(box[i].low, tuple[i]), std::max(box[i].high, tuple[i])};
    }
}

std::int64_t integer_in(std::string_view cell, const std::string& column) {
    const std::string_view digits = cell.substr(cell.starts_with('+') ? 1 : 0);
    std::int64_t value = 0;
    const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (fault == std::errc::invalid_argument || end != digits.data() + digits.size()) {
        throw Error(fmt::format("`{}` in column {} is not an integer. Bounds rules need integers; "
                                "`rules generate` takes any values",
                                cell, column));
    }
    if (fault != std::errc() || value < -largest_cell || value > largest_cell) {
        throw Error(
            fmt::format("{} in column {} is beyond ±{}, the limit", cell, column, largest_cell));
    }
    return value;
}

} // namespace

NumberTable::NumberTable(Tuple cells, std::size_t arity) {
    if (arity == 0 || cells.empty() || cells.size() % arity != 0) {
        throw Error("its table needs at least one row, with one value for each variable");
    }
    if (std::ranges::min(cells) < -largest_cell || std::ranges::max(cells) > largest_cell) {
        throw Error(fmt::format("its table has a value beyond ±{}, the limit", largest_cell));
    }
    std::vector<Tuple> rows;
    for (; !cells.empty(); cells = cells.subspan(arity)) {
        rows.push_back(cells.first(arity));
    }
    std::ranges::sort(rows, std::ranges::lexicographical_compare);
    rows.erase(std::unique(rows.begin(), rows.end(), std::ranges::equal), rows.end());
    hull_ = point(rows.front());
    for (const Tuple tuple : rows) {
        cells_.insert(cells_.end(), tuple.begin(), tuple.end());
        widen(hull_, tuple);
    }
}

bool NumberTable::contains(Tuple tuple) const {
    std::size_t first = 0;
    for (std::size_t end = size(); first < end;) {
        const std::size_t middle = (first + end) / 2;
        if (std::ranges::lexicographical_compare(row(middle), tuple)) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    return first < size() && std::ranges::equal(row(first), tuple);
}

std::optional<Box> NumberTable::hull_within(const Box& box) const {
    const auto is_inside = [](std::int64_t value, Range range) {
        return range.low <= value && value <= range.high;
    };
    std::optional<Box> hull;
    for (Tuple rest = cells_; !rest.empty(); rest = rest.subspan(arity())) {
        if (const Tuple tuple = rest.first(arity()); std::ranges::equal(tuple, box, is_inside)) {
            widen(hull ? *hull : hull.emplace(point(tuple)), tuple);
        }
    }
    return hull;
}

Box point(Tuple tuple) {
    Box box;
    for (const std::int64_t value : tuple) {
        box.push_back({value, value});
    }
    return box;
}

NumberCsv parse_number_table(std::string_view text, const std::string& file) {
    std::vector<std::string> columns;
    std::vector<std::int64_t> cells;
    const auto take_header = [&](const std::vector<std::string>& names) {
        columns = names;
        if (names.size() > most_columns) {
            throw Error(fmt::format("the table has {} columns, and rules are made for 1 to {}",
                                    names.size(), most_columns));
        }
    };
    const auto take_row = [&](const std::vector<std::string>& row) {
        if (cells.size() == most_rows * row.size()) {
            throw Error(fmt::format("the table has more than {} rows, the limit", most_rows));
        }
        for (std::size_t i = 0; i < row.size(); ++i) {
            cells.push_back(integer_in(row[i], columns[i]));
        }
    };
    std::vector<std::string> notes = read_rows(text, file, take_header, take_row);
    return {NumberTable(cells, columns.size()), columns, std::move(notes)};
}

NumberCsv read_number_table(const std::filesystem::path& path) {
    return parse_number_table(decode_text(read_file(path, most_table_bytes), path), path);
}

} // namespace cptrace::rules
