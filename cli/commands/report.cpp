#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/reporting.hpp>
#include <cptrace/cli/support/viewer_arguments.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/viewers/server/report.hpp>

namespace cptrace::cli {
namespace {

struct ReportArguments {
    std::string trace;
    std::string output;
    bool no_data = false;
    const tools::Toolbox* toolbox = nullptr;
};

Exit report(const ReportArguments& arguments, Console& console) {
    require_other_file(arguments.output, arguments.trace, "the trace itself");
    server::require_place_for_report(arguments.output);
    report_broken_plug_ins(*arguments.toolbox, console);
    Session session(arguments.trace, session_options(console));
    write_file(arguments.output,
               server::report_html(session.loaded(), {.toolbox = arguments.toolbox,
                                                      .with_data = !arguments.no_data}));
    return report_damage(session, console);
}

} // namespace

void add_report(CommandLine& line) {
    auto [command, arguments] =
        line.add({"report", Group::everyday, "Write one HTML file about a run, to keep or to share",
                  "cptrace report run.cptrace -o run.html"},
                 report);
    arguments.toolbox = &line.toolbox;
    command.text("trace", arguments.trace, "FILE", "The trace, or - for standard input");
    command.text("-o,--output", arguments.output, "FILE", "The page to write", true);
    command.flag("--no-data", arguments.no_data, no_data_help);
}

} // namespace cptrace::cli
