// The text of `cptrace --help`.
#pragma once

#include <cptrace/cli/support/command_line.hpp>

namespace cptrace::cli {

/// Lists the commands by what a user wants to do.
[[nodiscard]] std::string overview(const std::vector<CommandHelp>& commands);

} // namespace cptrace::cli
