// A folder that gets a trace of each solve of a workflow.
#pragma once

#include <cstdint>
#include <filesystem>

namespace cptrace {

/// Makes it, unless the path is empty. Throws Error if it has such traces already, which would be
/// taken for new ones.
void prepare_trace_folder(const std::filesystem::path& folder);

/// For a solve's number, from 1.
[[nodiscard]] std::filesystem::path trace_in(const std::filesystem::path& folder,
                                             std::uint64_t serial);

} // namespace cptrace
