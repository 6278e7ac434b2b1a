// Takes out of a report's answers what their reader should not see.
#pragma once

#include <cptrace/schema/catalog.hpp>
#include <cptrace/viewers/json/parts.hpp>

namespace cptrace::server {

/// Replaces absolute paths with short names, wherever they stand in an answer.
class PathShortener {
public:
    /// It knows the user's files, and gives them names that still differ.
    explicit PathShortener(const Catalog& catalog);

    /// Another path, which keeps only its last part.
    void add(const std::string& path);

    [[nodiscard]] std::string shortened(std::string_view text) const;
    void shorten(json::Json& answer) const;

private:
    /// Each path with its short name. Of two that start alike, the longer comes first.
    std::map<std::string, std::string, std::greater<>> names_;
};

/// Whether a file of this name holds a model's data: `.dzn`, `.json`, or the text of `-D`.
[[nodiscard]] bool is_data_file(const std::string& name);

/// Removes the solution, the data files, and the single constraints, whose text has the data's
/// numbers. The figures by line stay.
void remove_data(json::Json& answer);

} // namespace cptrace::server
