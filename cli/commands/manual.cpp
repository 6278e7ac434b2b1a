#include <cptrace/cli/commands/commands.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::cli {
namespace {

constexpr std::string_view opening =
    R"(.TH CPTRACE 1 "" "cptrace )" CPTRACE_VERSION R"(" "User Commands"
.SH NAME
cptrace \- a profiler for constraint solvers
.SH SYNOPSIS
.B cptrace
.I COMMAND
.RI [ OPTIONS ]
.SH DESCRIPTION
.B cptrace
solves a MiniZinc model, and records every propagation step in a trace.
It shows which lines of the model cost the time.
A trace is a binary file (.cptrace), a SQLite database (.sqlite) or JSON Lines (.jsonl).
Every command reads all three.
.SH COMMANDS
)";

constexpr std::string_view closing = R"(.SH EXIT STATUS
.TP
0
Done. An unsatisfiable model, a limit and Ctrl\-C are results.
.TP
1
.B check
or
.B audit
found a violation.
.TP
2
Bad usage or input, or an I/O error.
.TP
3
The trace is cut short or damaged. The result covers its whole part.
.SH ENVIRONMENT
.TP
.B CPTRACE_MINIZINC
The MiniZinc program, if it is not
.B minizinc
on the PATH.
.TP
.B CPTRACE_TOOLS
Folders of SQL plug\-ins, as absolute paths with colons between them.
The folder cptrace/tools in
.B XDG_CONFIG_HOME
(by default ~/.config) is read too.
.TP
.B NO_COLOR
Turns colour off.
.TP
.B TMPDIR
The folder for temporary files.
.SH SEE ALSO
.BR minizinc (1),
.BR sqlite3 (1),
and the manual in share/doc/cptrace.
)";

std::string roff(std::string_view text) {
    std::string result = "\\&";
    for (const char c : text) {
        result += c == '-'    ? "\\-"
                  : c == '\\' ? "\\e"
                  : c == '\'' ? "\\(aq"
                  : c == '\n' ? "\n\\&"
                              : std::string{c};
    }
    return result;
}

std::string section(const CommandHelp& command) {
    std::string usage = "cptrace " + command.name;
    std::string options;
    for (const CommandHelp::Option& option : command.options) {
        usage += option.flags.empty() ? " " + option.type : "";
        const std::string flags = fmt::format("{}", fmt::join(option.flags, ", "));
        options += fmt::format(".TP\n{}\\fI{}\\fR\n{}\n",
                               flags.empty() ? "" : "\\fB" + roff(flags) + "\\fR ",
                               roff(option.type), roff(option.help));
    }
    return fmt::format(".SS {}\n{}.\n{}.PP\n.nf\n{}\n.fi\n", roff(usage), roff(command.description),
                       options, roff(command.footer));
}

} // namespace

void add_manual(CommandLine& line) {
    line.add({"manual", Group::setup, "Print the manual page", "cptrace manual | man -l -"},
             [&line](Console& console) {
                 console.print(opening);
                 for (const CommandHelp& command : line.describe()) {
                     console.print(command.group == Group::plug_ins ? "" : section(command));
                 }
                 console.print(closing);
                 return Exit::done;
             });
}

} // namespace cptrace::cli
