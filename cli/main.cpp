#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/tool_command.hpp>

int main(int argc, char** argv) {
    using namespace cptrace::cli;
    CommandLine line;
    line.add_parent("rules", "Generate, learn and run solvers that are written as rules",
                    "cptrace rules run leq.pl --query 'leq(A,B), leq(B,A)'");
    for (const auto add : {add_run,         add_view,      add_conflict, add_verify,
                           add_relax,       add_repair,    add_report,   add_tune,
                           add_bench,       add_debug,     add_zoom,     add_record,
                           add_listen,      add_convert,   add_recover,  add_rules_generate,
                           add_rules_learn, add_rules_run, add_tools,    add_completion,
                           add_manual,      add_fzn,       add_trial}) {
        add(line);
    }
    add_tool_commands(line);
    return static_cast<int>(line.run(argc, argv));
}
