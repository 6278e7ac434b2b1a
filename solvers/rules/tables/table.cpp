#include <cptrace/solvers/rules/tables/table.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::rules {

Table::Table(std::vector<std::string> column_names) {
    if (column_names.empty() || column_names.size() > most_columns) {
        throw Error(fmt::format("the table has {} columns, and rules are made for 1 to {}",
                                column_names.size(), most_columns));
    }
    for (std::string& name : column_names) {
        columns_.push_back({std::move(name)});
    }
}

void Table::add(std::span<const std::string> row) {
    TableRow positions;
    for (TableColumn& column : columns_) {
        const std::string& value = row[positions.size()];
        const auto position = std::ranges::find(column.values, value) - column.values.begin();
        if (position == most_column_values) {
            throw Error(fmt::format("column {} has more than {} different values, the limit",
                                    column.name, most_column_values));
        }
        if (position == std::ssize(column.values)) {
            column.values.push_back(value);
        }
        positions.push_back(static_cast<std::uint16_t>(position));
    }
    rows_.insert(std::move(positions));
    if (rows_.size() > most_rows) {
        throw Error(fmt::format("the table has more than {} different rows, the limit", most_rows));
    }
}

std::string describe(const Table& table, const TableRule& rule) {
    std::vector<std::string> conditions;
    std::vector<std::string> conclusions;
    for (std::size_t i = 0; i < table.columns().size(); ++i) {
        const TableColumn& column = table.columns()[i];
        const auto said = [&](Mask mask, std::string_view of_one, std::string_view of_several) {
            std::vector<std::string_view> values;
            for_each_bit(mask, [&](std::size_t at) { values.emplace_back(column.values[at]); });
            return values.size() == 1 ? fmt::format("{} {} {}", column.name, of_one, values[0])
                                      : fmt::format("{} {} {{{}}}", column.name, of_several,
                                                    fmt::join(values, ", "));
        };
        if (rule.premise[i] != 0) {
            conditions.push_back(said(column.all() & ~rule.premise[i], "=", "in"));
        }
        if (rule.conclusion[i] != 0) {
            conclusions.push_back(said(rule.conclusion[i], "!=", "not in"));
        }
    }
    return fmt::format("{} -> {}", fmt::join(conditions, ", "), fmt::join(conclusions, ", "));
}

} // namespace cptrace::rules
