#include <cptrace/viewers/export/csv.hpp>

#include <fmt/format.h>

namespace cptrace::exports {
namespace {

void append_text(std::string& line, std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \n");
    const bool formula = first != std::string_view::npos &&
                         std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
    // Some spreadsheets split at a semicolon or a tab, whatever the file's own separator.
    const bool quoted =
        text.empty() || formula || text.find_first_of(",;\t\"\r\n") != std::string_view::npos;
    line += quoted ? "\"" : "";
    line += formula ? "'" : "";
    for (const char c : text) {
        line.append(c == '"' ? 2 : 1, c);
    }
    line += quoted ? "\"" : "";
}

} // namespace

std::string csv_line(const records::Row& row) {
    std::string line;
    for (const records::Cell& cell : row) {
        line += &cell == row.data() ? "" : ",";
        if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
            line += fmt::format_int(*whole).c_str();
        } else if (const auto* real = std::get_if<double>(&cell)) {
            line += fmt::format("{}", *real);
        } else if (const auto* text = std::get_if<std::string>(&cell)) {
            append_text(line, *text);
        }
    }
    return line + '\n';
}

} // namespace cptrace::exports
