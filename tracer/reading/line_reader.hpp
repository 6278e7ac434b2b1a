// Reads a text of any length a line at a time, in the encodings that `decode_text` takes.
#pragma once

#include <cptrace/schema/error.hpp>

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>

namespace cptrace {

class LineReader {
public:
    /// The stream must outlive it.
    LineReader(std::istream& stream, std::string name, std::size_t max_line_bytes);

    /// The next line in UTF-8, valid until the next call. Throws Error at a line past the limit,
    /// or broken UTF-16 or UTF-32.
    [[nodiscard]] std::optional<std::string_view> next();
    /// Of the latest line, from 1.
    [[nodiscard]] std::uint64_t number() const { return number_; }
    /// Whether the text stops in the latest line, with no line end.
    [[nodiscard]] bool unended() const { return unended_; }
    [[nodiscard]] Error error(std::string_view cause) const;

private:
    bool decode_more();
    [[nodiscard]] std::size_t whole_lines(std::size_t from) const;
    void detect_encoding();

    std::istream& stream_;
    std::string name_;
    std::size_t max_line_bytes_;
    /// A byte-order mark and a line feed, in the text's encoding.
    std::string_view mark_;
    std::string_view line_feed_;
    std::string bytes_;
    std::string text_;
    std::size_t position_ = 0;
    std::uint64_t number_ = 0;
    bool unended_ = false;
};

} // namespace cptrace
