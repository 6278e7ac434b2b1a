// Reads a SQL plug-in: a query, after a header of comments. docs/plugins.md gives the format.
#pragma once

#include <cptrace/viewers/tools/framework/parameters.hpp>

namespace cptrace::tools {

struct SqlFile {
    static constexpr std::size_t max_bytes = 1U << 20U;
    static constexpr std::size_t max_parameters = 16;
    static constexpr std::size_t max_name_length = 40;

    std::filesystem::path path;
    /// All of it, in UTF-8. To SQLite the header is a comment.
    std::string text;

    std::string title;
    std::vector<Parameter> parameters;
    PortSet ports;
    /// The message of its finding, and the change to try. Both are empty if it makes none.
    std::string finding;
    std::string advice;
};

/// Whether a plug-in may have this name: letters, digits, `-` and `_`, starting with a letter.
[[nodiscard]] bool is_tool_name(std::string_view name);

/// These throw Error, with the file, the line and the cause. They do not look at the query.
[[nodiscard]] SqlFile parse_sql_file(std::string bytes, const std::filesystem::path& path);
[[nodiscard]] SqlFile read_sql_file(const std::filesystem::path& path);

/// `min-depth` is `min_depth` in the query.
[[nodiscard]] std::string name_in_query(const Parameter& parameter);

} // namespace cptrace::tools
