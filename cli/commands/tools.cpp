#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/programs.hpp>
#include <cptrace/viewers/tools/framework/listing.hpp>

#include <algorithm>

namespace cptrace::cli {
namespace {

using tools::ListedTool;

std::vector<ListedTool> listed_tools(const CommandLine& line) {
    std::vector<ListedTool> list;
    for (const CommandHelp& command : line.describe()) {
        const tools::Tool* const tool = line.toolbox.find(command.name);
        list.push_back(tool != nullptr ? listed_tool(*tool)
                                       : ListedTool{command.name, "built-in", command.description});
    }
    std::stable_partition(list.begin(), list.end(),
                          [](const ListedTool& tool) { return tool.file.empty(); });
    for (const tools::BrokenPlugIn& broken : line.toolbox.broken()) {
        list.push_back({broken.name, "sql", "", broken.file, broken.message});
    }
    for (const auto& [name, file] : plug_in_programs()) {
        list.push_back({name, "program", "", file,
                        line.has(name) ? file.string() + ": another command has the name " + name
                                       : program_fault(file)});
    }
    return list;
}

} // namespace

void add_tools(CommandLine& line) {
    const auto json = std::make_shared<bool>(false);
    Command command = line.add(
        {"tools", Group::setup, "List the commands and plug-ins, and any plug-in that is broken",
         "cptrace tools"},
        [&line, json](Console& console) {
            const std::vector<ListedTool> list = listed_tools(line);
            console.print(*json ? listing_json(list) : listing_text(list, console.style()));
            return Exit::done;
        });
    command.flag("--json", *json, "Print one JSON object");
    command.details("A plug-in is a NAME.sql file in a folder of CPTRACE_TOOLS or in\n"
                    "~/.config/cptrace/tools, or a program cptrace-NAME on PATH.");
}

} // namespace cptrace::cli
