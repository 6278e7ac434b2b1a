// The commands that are not tools, each in the file of its name. They read the arguments for a
// workflow or a viewer, and turn its outcome into an exit code.
#pragma once

#include <cptrace/cli/support/command_line.hpp>

namespace cptrace::cli {

void add_bench(CommandLine& line);
void add_completion(CommandLine& line);
void add_conflict(CommandLine& line);
void add_convert(CommandLine& line);
void add_debug(CommandLine& line);
void add_fzn(CommandLine& line);
void add_listen(CommandLine& line);
void add_manual(CommandLine& line);
void add_record(CommandLine& line);
void add_recover(CommandLine& line);
void add_relax(CommandLine& line);
void add_repair(CommandLine& line);
void add_report(CommandLine& line);
void add_rules_generate(CommandLine& line);
void add_rules_learn(CommandLine& line);
void add_rules_run(CommandLine& line);
void add_run(CommandLine& line);
void add_tools(CommandLine& line);
void add_trial(CommandLine& line);
void add_tune(CommandLine& line);
void add_verify(CommandLine& line);
void add_view(CommandLine& line);
void add_zoom(CommandLine& line);

} // namespace cptrace::cli
