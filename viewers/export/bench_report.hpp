// A bench as one HTML page, with no script.
#pragma once

#include <cptrace/analyzers/bench/totals.hpp>

namespace cptrace::exports {

[[nodiscard]] std::string bench_report(const BenchResult& result);

} // namespace cptrace::exports
