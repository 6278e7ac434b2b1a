#include <cptrace/cli/commands.hpp>

int main(int argc, char** argv) {
    using namespace cptrace::cli;
    CommandLine line;
    line.add_group("rules", "Generate and run solvers that are written as rules",
                   "cptrace rules run leq.pl --query 'leq(A,B), leq(B,A)'");
    for (const auto add :
         {add_run,     add_record,  add_view,           add_report,    add_doctor, add_conflict,
          add_debug,   add_listen,  add_profile,        add_tree,      add_state,  add_why,
          add_zoom,    add_network, add_diff,           add_nogoods,   add_info,   add_dump,
          add_check,   add_audit,   add_rules_generate, add_rules_run, add_sql,    add_convert,
          add_recover, add_fzn,     add_completion,     add_manual}) {
        add(line);
    }
    return static_cast<int>(line.run(argc, argv));
}
