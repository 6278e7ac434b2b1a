// The list of commands and plug-ins that `cptrace tools` prints.
#pragma once

#include <cptrace/viewers/tools/framework/tool.hpp>

namespace cptrace::tools {

struct ListedTool {
    std::string name;
    std::string origin;
    std::string title;
    std::string file;
    /// Why it cannot be used, or empty.
    std::string error;
};

/// It prepares a plug-in's query, and so finds faults that loading the plug-in does not.
[[nodiscard]] ListedTool listed_tool(const Tool& tool);

[[nodiscard]] std::string listing_json(const std::vector<ListedTool>& list);
[[nodiscard]] std::string listing_text(const std::vector<ListedTool>& list,
                                       const terminal::Style& style);

} // namespace cptrace::tools
