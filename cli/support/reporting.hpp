// What several commands tell the user beside their results.
#pragma once

#include <cptrace/cli/support/command_line.hpp>
#include <cptrace/workflows/written_trace.hpp>

namespace cptrace::cli {

/// With the solvers, a line of progress, and Ctrl-C.
[[nodiscard]] SessionOptions session_options(Console& console);

/// Exit::done if there is no damage. Otherwise it warns, and gives Exit::damaged.
[[nodiscard]] Exit report_damage(const std::string& trace, const std::string& damage,
                                 Console& console);
[[nodiscard]] Exit report_damage(Session& session, Console& console);

/// Says what a trace's format could not hold, if anything.
void report_omissions(const std::string& trace, const std::vector<std::string>& omissions,
                      Console& console);

/// The same, and then what `info --json` would say, if `json` is set.
void report_written(const WrittenTrace& written, bool json, Console& console);

/// Says where the previous trace is kept, if there was one, and how to compare the two.
void report_previous(const WrittenTrace& written, Console& console);

/// For a command that would have used them.
void report_broken_plug_ins(const tools::Toolbox& toolbox, Console& console);

} // namespace cptrace::cli
