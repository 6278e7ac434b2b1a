// A bench's runs and comparisons as JSON.
#pragma once

#include <cptrace/analyzers/bench/totals.hpp>

namespace cptrace::json {

[[nodiscard]] std::string render_bench(const BenchResult& result);

} // namespace cptrace::json
