#include <cptrace/solvers/rules/tables/decimal_commas.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::rules {
namespace {

/// Such as `1,500`, but not `0,500` or `1234,500`.
bool may_group_thousands(std::string_view numeral) {
    numeral.remove_prefix(numeral.starts_with('-') ? 1 : 0);
    const std::size_t comma = numeral.find(',');
    return comma <= 3 && numeral.size() - comma == 4 && !numeral.starts_with('0');
}

/// Why the commas of a column may not be decimal ones, or nothing.
std::string doubt_about(const std::vector<std::string>& values) {
    bool decisive = false;
    for (const std::string& value : values) {
        if (is_comma_numeral(value)) {
            decisive |= !may_group_thousands(value);
        } else if (!is_numeral(value)) {
            return fmt::format("the column also has `{}`, which is no number", value);
        } else if (value.find('.') != std::string::npos) {
            return fmt::format("the column also has `{}`, with a point", value);
        }
    }
    return decisive ? "" : "its comma may set off decimals or thousands";
}

/// `1,50` becomes `1.5`, and `2,0` becomes `2`.
std::string with_point(std::string numeral) {
    numeral[numeral.find(',')] = '.';
    numeral.erase(numeral.find_last_not_of('0') + 1);
    if (numeral.ends_with('.')) {
        numeral.pop_back();
    }
    return numeral;
}

} // namespace

bool is_numeral(std::string_view text) {
    return text.find_first_not_of("-.0123456789") == std::string_view::npos &&
           text.find_first_of("0123456789") != std::string_view::npos;
}

bool is_comma_numeral(std::string_view text) {
    text.remove_prefix(text.starts_with('-') ? 1 : 0);
    const std::size_t comma = text.find_first_not_of("0123456789");
    return comma > 0 && comma < text.size() - 1 && !text.empty() && text[comma] == ',' &&
           comma == text.find_last_not_of("0123456789");
}

void read_decimal_commas(CsvTable& read, const std::string& file) {
    std::vector<TableColumn> columns(read.table.columns().begin(), read.table.columns().end());
    std::vector<std::string> names;
    bool rewritten = false;
    for (TableColumn& column : columns) {
        names.push_back(column.name);
        const auto example = std::ranges::find_if(column.values, is_comma_numeral);
        if (example == column.values.end()) {
            continue;
        }
        if (const std::string doubt = doubt_about(column.values); !doubt.empty()) {
            read.notes.push_back(fmt::format(
                "{}: `{}` in column {} is taken as an atom, since {}. For a number, write it with "
                "no comma.",
                file, *example, column.name, doubt));
            continue;
        }
        read.notes.push_back(fmt::format("{}: column {} has decimal commas, so `{}` is read as {}",
                                         file, column.name, *example, with_point(*example)));
        for (std::string& value : column.values) {
            value = is_comma_numeral(value) ? with_point(value) : value;
        }
        rewritten = true;
    }
    if (!rewritten) {
        return;
    }
    Table table(std::move(names));
    std::vector<std::string> cells(columns.size());
    for (const TableRow& row : read.table.rows()) {
        for (std::size_t i = 0; i < cells.size(); ++i) {
            cells[i] = columns[i].values[row[i]];
        }
        table.add(cells);
    }
    read.table = std::move(table);
}

} // namespace cptrace::rules
