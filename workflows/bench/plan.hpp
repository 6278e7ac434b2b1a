// Lists the trials of a bench.
#pragma once

#include <cptrace/workflows/bench/bench.hpp>

namespace cptrace {

/// It can name a file.
[[nodiscard]] std::string digest_of(std::string_view text);

/// Those among these files and in these folders, each with the digest of its content. With no data,
/// there is one with no name. Throws Error.
[[nodiscard]] std::vector<Property> data_files(const std::vector<std::string>& paths);

/// The runs that are compared come next to each other, so that they meet the same load. Throws
/// Error for a file that cannot be read, or a solver that cannot do what is asked.
[[nodiscard]] std::vector<BenchTrial> plan_trials(const BenchRequest& request);

} // namespace cptrace
