#include <cptrace/cli/support/overview.hpp>

#include <fmt/format.h>

namespace cptrace::cli {

std::string overview(const std::vector<CommandHelp>& commands) {
    constexpr std::array headings{
        "Everyday commands",         "Find what is slow",   "Find out why something happened",
        "Record and convert traces", "Look inside a trace", "Test a solver",
        "Work with rules (CHR)",     "Your plug-ins",       "Set up"};
    constexpr std::size_t widest_description = 80;
    std::string text = "A profiler and debugger for constraint solvers.\n"
                       "Usage: cptrace COMMAND [OPTIONS]\n";
    std::optional<Group> group;
    for (const CommandHelp& command : commands) {
        if (std::exchange(group, command.group) != command.group) {
            text += fmt::format("\n{}:\n", headings.at(number(command.group)));
        }
        text += fmt::format("  {:<15} {}\n", command.name,
                            terminal::fitted(command.description, widest_description));
    }
    return text + "\nOptions:\n"
                  "  -h,--help                   Print this help, or after a command its options\n"
                  "  --version                   Print the version\n"
                  "\nExample:\n  cptrace run model.mzn data.dzn\n";
}

} // namespace cptrace::cli
