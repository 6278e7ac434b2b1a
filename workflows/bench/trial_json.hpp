// The files of a trial and of its result. The functions throw Error.
#pragma once

#include <cptrace/workflows/bench/trial.hpp>

namespace cptrace {

inline constexpr std::uint64_t max_trial_bytes = 64U << 20U;

[[nodiscard]] std::string trial_text(const BenchTrial& trial);
[[nodiscard]] BenchTrial read_trial(const std::filesystem::path& file);

/// Without the contender, the data and the seed.
[[nodiscard]] std::string result_text(const BenchRun& run);
/// Sets all but those three. `source` names the text in a message.
void read_result(std::string_view text, const std::string& source, BenchRun& run);

} // namespace cptrace
