// Readable names for FlatZinc identifiers, from MiniZinc's paths file.
#pragma once

#include <filesystem>
#include <unordered_map>

namespace cptrace::cpprofiler {

class Names {
public:
    static constexpr std::size_t max_line_bytes = 1U << 20U;

    Names() = default;
    /// Each line has an identifier, its name and its path, with tabs between them. Throws Error.
    explicit Names(const std::filesystem::path& file);

    /// Those of the `.paths` file that has a trace's name, or none if there is no such file.
    [[nodiscard]] static Names beside(const std::filesystem::path& trace);

    /// A label or a nogood, with the names for the identifiers.
    [[nodiscard]] std::string renamed(std::string_view text) const;

private:
    std::unordered_map<std::string, std::string> names_;
};

} // namespace cptrace::cpprofiler
