// What the commands that read a trace have in common.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/analyzers/info/info.hpp>
#include <cptrace/cli/command_line.hpp>

namespace cptrace::cli {

struct TraceArguments {
    std::string trace;
    bool json = false;

    void add_to(Command& command);
};

/// Throws Error if the output is that file, under any name. `role` is as in "the trace itself".
void require_other_file(const std::string& output, const std::string& input, std::string_view role);

/// Feeds the source to the analyzer, with a line of progress. If the analyzer reads to the end, the
/// result is what `info` would say.
TraceInfo read_through(Source& source, Analyzer& analyzer, Console& console);

/// Exit::done for a whole trace. For a damaged one, warns and gives Exit::damaged.
[[nodiscard]] Exit report_damage(const Source& source, Console& console);
[[nodiscard]] Exit report_damage(const std::string& trace, const std::string& damage,
                                 Console& console);

/// For a long listing. Throws Error once the results cannot be written.
void print_or_stop(Console& console, const std::string& text);

} // namespace cptrace::cli
