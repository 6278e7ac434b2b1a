// The program's commands, each in the file of its name.
#pragma once

#include <cptrace/cli/command_line.hpp>

namespace cptrace::cli {

void add_audit(CommandLine& line);
void add_check(CommandLine& line);
void add_completion(CommandLine& line);
void add_conflict(CommandLine& line);
void add_convert(CommandLine& line);
void add_debug(CommandLine& line);
void add_diff(CommandLine& line);
void add_doctor(CommandLine& line);
void add_dump(CommandLine& line);
void add_fzn(CommandLine& line);
void add_info(CommandLine& line);
void add_listen(CommandLine& line);
void add_manual(CommandLine& line);
void add_network(CommandLine& line);
void add_nogoods(CommandLine& line);
void add_profile(CommandLine& line);
void add_record(CommandLine& line);
void add_recover(CommandLine& line);
void add_report(CommandLine& line);
void add_rules_generate(CommandLine& line);
void add_rules_run(CommandLine& line);
void add_run(CommandLine& line);
void add_sql(CommandLine& line);
void add_state(CommandLine& line);
void add_tree(CommandLine& line);
void add_view(CommandLine& line);
void add_why(CommandLine& line);
void add_zoom(CommandLine& line);

} // namespace cptrace::cli
