// Reads text files as people really save them.
#pragma once

#include <filesystem>
#include <iosfwd>
#include <memory>
#include <string>

namespace cptrace {

/// `-` is standard input. Throws Error, with the cause, if the file is missing, unreadable or a
/// folder.
[[nodiscard]] std::unique_ptr<std::istream> open_for_reading(const std::filesystem::path& path);

/// The file's bytes. Throws Error if it cannot be read, or is larger than `max_bytes`.
[[nodiscard]] std::string read_file(const std::filesystem::path& path, std::uint64_t max_bytes);

/// Gives UTF-8 with LF line ends and no byte-order mark. Takes UTF-8, and UTF-16 or UTF-32 in
/// either byte order; bytes that are not UTF-8 are read as Windows-1252, which includes Latin-1.
/// Throws Error, naming `file` and the line, for broken UTF-16 or UTF-32.
[[nodiscard]] std::string decode_text(std::string bytes, const std::string& file,
                                      std::uint64_t first_line = 1);

struct TextEncoding {
    const char* name;
    std::string_view mark;
    std::string_view line_feed;
};

/// Of a text that starts with these bytes.
[[nodiscard]] const TextEncoding& encoding_of(std::string_view bytes);

/// The extension in lower case, with its dot.
[[nodiscard]] std::string extension_of(const std::filesystem::path& path);

} // namespace cptrace
