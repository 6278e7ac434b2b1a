// The options that send a result to a file, or ask for it as a picture.
#pragma once

#include <cptrace/cli/reading.hpp>
#include <cptrace/tracer/output_file.hpp>

namespace cptrace::cli {

struct PictureArguments : TraceArguments {
    std::string output;
    std::string format;
    /// Those beside `text` and `json`.
    std::vector<std::string> pictures;

    void add_to(Command& command, const std::vector<std::string>& picture_formats);
};

/// Standard output, or the file that was named.
class ResultOutput {
public:
    /// Throws Error if the options disagree, or the file cannot be written.
    ResultOutput(const PictureArguments& arguments, Console& console);

    /// `text`, `json` or a picture's: the one asked for, or else that of the file's extension.
    [[nodiscard]] const std::string& format() const { return format_; }
    [[nodiscard]] terminal::Style style() const {
        return file_ ? terminal::Style{} : console_.style();
    }
    void write(const std::string& text);
    /// Without this, an existing file stays as it was.
    void commit();

private:
    Console& console_;
    std::string format_;
    std::optional<OutputFile> file_;
    std::string pending_;
};

} // namespace cptrace::cli
