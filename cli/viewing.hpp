// What `view`, `report` and `run` have in common.
#pragma once

#include <cptrace/cli/command_line.hpp>
#include <cptrace/viewers/server/loaded_trace.hpp>

namespace cptrace::cli {

/// Opens a trace, which is not yet loaded. Throws Error, also if `stop` is set meanwhile.
[[nodiscard]] std::unique_ptr<server::LoadedTrace>
open_for_viewing(const std::string& path, const std::atomic<bool>& stop, Console& console);

/// Opens a trace that is being written. `owner` is kept for as long as it is. Throws Error.
[[nodiscard]] std::unique_ptr<server::LoadedTrace>
follow(const std::filesystem::path& path, std::shared_ptr<const void> owner = nullptr);

/// Opens and loads it, with a line of progress. Throws Error after Ctrl-C.
[[nodiscard]] std::unique_ptr<server::LoadedTrace> load_whole(const std::string& path,
                                                              Console& console);

/// Throws Error, and an earlier file is then as it was.
void write_report(server::LoadedTrace& trace, const std::string& path);

} // namespace cptrace::cli
