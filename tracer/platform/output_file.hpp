// A file being written, which takes the place of an earlier one only if it is finished.
#pragma once

#include <cptrace/tracer/platform/replacement.hpp>

#include <iosfwd>
#include <optional>

namespace cptrace {

/// A stream, such as `-` for standard output, is written as it is. All functions throw Error.
class OutputFile {
public:
    /// A live file is published with its first bytes, and any other at `commit`.
    explicit OutputFile(const std::filesystem::path& path, bool live = false);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    /// Unbuffered.
    void write(std::string_view bytes);
    /// All that is left of the stream.
    void write(std::istream& stream);
    /// Writes the text and empties it, if it has grown enough to be worth a system call.
    void drain(std::string& text);
    void commit();
    /// As for Replacement. A stream gives nothing.
    std::filesystem::path keep_unfinished() {
        return replacement_ ? replacement_->keep_unfinished() : std::filesystem::path();
    }

private:
    std::string name_;
    bool live_;
    std::optional<Replacement> replacement_;
    int descriptor_ = -1;
};

/// Writes a whole file as an OutputFile does.
void write_file(const std::filesystem::path& path, std::string_view bytes);

} // namespace cptrace
