#include <cptrace/cli/support/console_recording.hpp>

#include <cptrace/schema/naming.hpp>
#include <cptrace/tracer/platform/replacement.hpp>

#include <fmt/format.h>

#include <unistd.h>

namespace cptrace::cli {
namespace {

std::string progress_text(const RecordProgress& now) {
    using terminal::brief;
    using terminal::counted;
    if (now.stage != RecordProgress::Stage::solving) {
        return now.stage == RecordProgress::Stage::checking
                   ? "Checking the answer"
                   : fmt::format("{}: {:.0f} s", capitalised(now.doing), now.seconds);
    }
    const std::string objective = objective_text(now.objective);
    return fmt::format("Solving: {:.0f} s, {}, {}{}{}, {} in {}. Ctrl-C stops.", now.seconds,
                       counted(now.nodes, "node", brief), counted(now.solutions, "solution", brief),
                       objective.empty() ? "" : ", best ", objective,
                       counted(now.events, "event", brief), terminal::size_text(now.bytes));
}

} // namespace

ConsoleRecording::ConsoleRecording(const SolveArguments& arguments, Console& console)
    : Recording(arguments.with_parameter_files(console).record_request(console)) {
    const bool piped = is_standard_output(arguments.trace);
    if (piped && (arguments.json || ::isatty(STDOUT_FILENO) != 0)) {
        throw Error("a trace can go to standard output only in a pipe, and without --json");
    }
    // Now, and not after a long compilation.
    require_not_being_written(arguments.trace);
    listener.on_message = [&console](const std::string& text) { console.message(text); };
    listener.on_note = [&console](const std::string& text) { console.message("cptrace: " + text); };
    listener.on_progress = [&console](const RecordProgress& now) {
        console.progress(progress_text(now));
    };
    if (piped) {
        listener.on_output = [](std::string_view text) {
            (void)std::fwrite(text.data(), 1, text.size(), stderr);
        };
    } else if (!arguments.json) {
        listener.on_output = [this, &console](std::string_view text) {
            console.print(text);
            console.flush();
            // With nobody left to read the solutions, the search ends as if interrupted.
            if (console.output_error() != 0) {
                stop() = true;
            }
        };
    }
}

} // namespace cptrace::cli
