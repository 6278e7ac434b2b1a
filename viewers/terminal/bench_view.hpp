// A bench's runs and comparisons as a table.
#pragma once

#include <cptrace/analyzers/bench/totals.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

struct BenchTable {
    /// As Columns takes them.
    std::vector<std::string> headings;
    /// One for each contender on each data file.
    std::vector<std::vector<std::string>> rows;
};

[[nodiscard]] BenchTable bench_table(const BenchResult& result);
/// What the table's verdicts add up to, and what went wrong, as sentences.
[[nodiscard]] std::vector<std::string> bench_remarks(const BenchResult& result);
/// Such as `model.mzn on its solver`.
[[nodiscard]] std::string contender_text(const Contender& contender);

/// Such as `better: 1.7 times as fast`.
[[nodiscard]] std::string comparison_text(const BenchComparison& comparison);

[[nodiscard]] std::string render_bench(const BenchResult& result, const Style& style);

} // namespace cptrace::terminal
