// Makes a command of each tool.
#pragma once

#include <cptrace/cli/support/command_line.hpp>

namespace cptrace::cli {

/// Loads the plug-ins too, so the other commands must have been added.
void add_tool_commands(CommandLine& line);

} // namespace cptrace::cli
