#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/cli/viewing.hpp>

namespace cptrace::cli {
namespace {

struct ReportArguments {
    std::string trace;
    std::string output;
};

Exit report(const ReportArguments& arguments, Console& console) {
    require_other_file(arguments.output, arguments.trace, "the trace itself");
    const auto trace = load_whole(arguments.trace, console);
    write_report(*trace, arguments.output);
    return report_damage(trace->info().trace, trace->damage(), console);
}

} // namespace

void add_report(CommandLine& line) {
    auto [command, arguments] =
        line.add("report", "Write one HTML file with the overview, source, tree and matrix",
                 "cptrace report run.cptrace -o run.html", report);
    command.text("trace", arguments.trace, "FILE", "The trace, or - for standard input");
    command.text("-o,--output", arguments.output, "FILE", "The page to write", true);
}

} // namespace cptrace::cli
