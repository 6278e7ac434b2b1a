// The text of a model's lines, by number.
#pragma once

#include <cptrace/schema/catalog.hpp>

namespace cptrace {

/// The catalog must outlive it, and gain no files meanwhile.
class SourceLines {
public:
    explicit SourceLines(const Catalog& catalog);

    /// Empty if the trace lacks the line.
    [[nodiscard]] std::string_view line(FileId file, std::uint32_t line) const;
    /// Some lines as one, without comments, and with one space for each run of blanks.
    [[nodiscard]] std::string joined(FileId file, std::uint32_t first, std::uint32_t last) const;

private:
    std::vector<std::vector<std::string_view>> files_;
};

} // namespace cptrace
