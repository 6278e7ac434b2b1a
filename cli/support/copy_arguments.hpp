// The options that `convert` and `recover` have in common.
#pragma once

#include <cptrace/cli/support/command_line.hpp>
#include <cptrace/workflows/written_trace.hpp>

namespace cptrace::cli {

struct CopyArguments {
    std::string input;
    std::string output;
    std::string to;
    bool json = false;

    /// `--to` takes the carriers, and these.
    void add_to(Command& command, const std::vector<std::string>& other_formats);

    /// Throws Error if the output is the input, or is where the JSON would go.
    void require_apart() const;

    /// Copies with a line of progress, and prints the copy's `info` if JSON was asked for. After
    /// Ctrl-C it throws Error, and an earlier output is as it was.
    WrittenTrace copy(Source& source, Console& console) const;
};

} // namespace cptrace::cli
