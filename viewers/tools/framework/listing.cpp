#include <cptrace/viewers/tools/framework/listing.hpp>

#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/columns.hpp>
#include <cptrace/viewers/tools/framework/sql_tool.hpp>

namespace cptrace::tools {

ListedTool listed_tool(const Tool& tool) {
    ListedTool listed{tool.name, std::string(name(tool.origin)), tool.title, tool.file};
    try {
        if (!tool.file.empty()) {
            check_query(read_sql_file(tool.file));
        }
    } catch (const Error& error) {
        listed.error = error.what();
    }
    return listed;
}

std::string listing_json(const std::vector<ListedTool>& list) {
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

std::string listing_text(const std::vector<ListedTool>& list, const terminal::Style& style) {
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

} // namespace cptrace::tools
