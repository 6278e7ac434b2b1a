#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/programs.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/columns.hpp>
#include <cptrace/viewers/tools/framework/sql_tool.hpp>

#include <algorithm>

namespace cptrace::cli {
namespace {

struct ListedTool {
    std::string name;
    std::string origin;
    std::string title;
    std::string file;
    /// Why it cannot be used, or empty.
    std::string error;
};

ListedTool listed_tool(const tools::Tool& tool) {
    ListedTool listed{tool.name, std::string(name(tool.origin)), tool.title, tool.file};
    try {
        if (!tool.file.empty()) {
            tools::check_query(tools::read_sql_file(tool.file));
        }
    } catch (const Error& error) {
        listed.error = error.what();
    }
    return listed;
}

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

std::string tools_json(const std::vector<ListedTool>& list) {
    const auto given = [](const std::string& text) { return json::known(!text.empty(), text); };
    json::Json result{{"tools", json::Json::array()}, {"broken", json::Json::array()}};
    for (const auto& [name, origin, title, file, error] : list) {
        result[error.empty() ? "tools" : "broken"].push_back({{"name", given(name)},
                                                              {"origin", origin},
                                                              {"title", given(title)},
                                                              {"file", given(file)},
                                                              {"error", given(error)}});
    }
    result.update(json::standing_of({.complete = true}));
    return json::json_text(result) + "\n";
}

std::string tools_text(const std::vector<ListedTool>& list, const terminal::Style& style) {
    terminal::Columns columns({"<tool", "<origin", "<what it does"});
    std::string faults;
    for (const auto& [name, origin, title, file, error] : list) {
        if (error.empty()) {
            columns.add({name, origin, title.empty() ? "Runs " + file : title});
        } else {
            faults += "  " + terminal::printable(error) + "\n";
        }
    }
    return columns.text(style) + (faults.empty() ? "" : "\nThese cannot be used:\n" + faults);
}

} // namespace

void add_tools(CommandLine& line) {
    const auto json = std::make_shared<bool>(false);
    Command command = line.add(
        {"tools", Group::setup, "List the commands and plug-ins, and any plug-in that is broken",
         "cptrace tools"},
        [&line, json](Console& console) {
            const std::vector<ListedTool> list = listed_tools(line);
            console.print(*json ? tools_json(list) : tools_text(list, console.style()));
            return Exit::done;
        });
    command.flag("--json", *json, "Print one JSON object");
    command.details("A plug-in is a NAME.sql file in a folder of CPTRACE_TOOLS or in\n"
                    "~/.config/cptrace/tools, or a program cptrace-NAME on PATH.");
}

} // namespace cptrace::cli
