#include <cptrace/solvers/minizinc/profiling/compile_timing.hpp>

#include <cptrace/schema/numbers.hpp>
#include <cptrace/solvers/flatzinc/model.hpp>

#include <sstream>

namespace cptrace::flatzinc {
namespace {

constexpr std::string_view table_opening = "% Compilation profile (file,line,milliseconds)\n";
constexpr std::string_view table_closing = "%%%mzn-stat-end\n";
constexpr std::string_view row_opening = "%%%mzn-stat: profiling=[\"";

/// A row ends as in `model.mzn",7,3722]`.
std::optional<LineTime> read_time_row(std::string_view row) {
    const std::size_t quote = row.rfind("\",");
    const std::size_t comma = row.rfind(',');
    if (!row.starts_with(row_opening) || !row.ends_with(']') || quote == std::string_view::npos ||
        quote < row_opening.size() || comma <= quote + 1) {
        return std::nullopt;
    }
    const auto line = number_in<std::uint32_t>(row.substr(quote + 2, comma - quote - 2));
    const auto time = number_in<std::uint32_t>(row.substr(comma + 1, row.size() - comma - 2));
    if (!line || !time) {
        return std::nullopt;
    }
    return {{unescape(row.substr(row_opening.size(), quote - row_opening.size())), *line,
             static_cast<double>(*time) / 1000}};
}

} // namespace

std::vector<LineTime> take_line_times(std::string& output) {
    std::vector<LineTime> times;
    std::string rest;
    std::size_t done = 0;
    for (std::size_t start = 0, end = 0;
         (start = output.find(table_opening, done)) != std::string::npos &&
         (end = output.find(table_closing, start)) != std::string::npos;
         done = end + table_closing.size()) {
        rest.append(output, done, start - done);
        std::istringstream rows(output.substr(start, end - start));
        for (std::string row; std::getline(rows, row);) {
            if (std::optional<LineTime> time = read_time_row(row)) {
                times.push_back(std::move(*time));
            }
        }
    }
    output = rest.append(output, done);
    return times;
}

} // namespace cptrace::flatzinc
