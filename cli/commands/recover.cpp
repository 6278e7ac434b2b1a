#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/copy_arguments.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

Exit recover(const CopyArguments& arguments, Console& console) {
    arguments.require_apart();
    const auto source = open_trace(arguments.input);
    const Summary summary = arguments.copy(*source, console).info.summary;
    console.message(fmt::format(
        "cptrace: {}: {}. {} is whole, with {} and {}.", source->name(),
        source->damage().empty() ? "nothing is wrong with it" : source->damage(), arguments.output,
        terminal::counted(summary.events(), "event"), terminal::counted(summary.nodes, "node")));
    return Exit::done;
}

} // namespace

void add_recover(CommandLine& line) {
    auto [command, arguments] =
        line.add({"recover", Group::traces, "Write a whole, indexed trace from a damaged one",
                  "cptrace recover killed.cptrace whole.cptrace"},
                 recover);
    arguments.add_to(command, {});
}

} // namespace cptrace::cli
