// What `convert` and `recover` have in common.
#pragma once

#include <cptrace/cli/command_line.hpp>
#include <cptrace/tracer/carriers.hpp>

namespace cptrace::cli {

/// The names of the carriers, in the order of Carrier.
inline const std::vector<std::string> carrier_names{"cptrace", "sqlite", "jsonl", "xml", "db"};

struct CopyArguments {
    std::string input;
    std::string output;
    std::string to;
    bool json = false;

    void add_to(Command& command, const std::vector<std::string>& formats);
    /// Throws Error if the output is the input, or is where the JSON would go.
    void require_apart() const;
};

/// Copies with a line of progress, and prints the copy's `info` if JSON was asked for. After
/// Ctrl-C it throws Error, and an earlier output is as it was.
Summary copy_with_progress(Source& source, const CopyArguments& arguments, Console& console);

/// Says what a finished sink could not hold, if anything.
void report_omissions(const Sink& sink, const std::string& name, Console& console);

} // namespace cptrace::cli
