#include <cptrace/cli/picture_arguments.hpp>

#include <cptrace/cli/reading.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/text_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::cli {
namespace {

std::string format_of(const PictureArguments& arguments) {
    if (arguments.json && !arguments.format.empty()) {
        throw Error("--json does not go with --format " + arguments.format);
    }
    if (arguments.json || !arguments.format.empty()) {
        return arguments.json ? "json" : arguments.format;
    }
    std::string extension = extension_of(arguments.output).erase(0, 1);
    extension = extension == "gv" ? "dot" : extension;
    if (extension.empty() || extension == "txt") {
        return "text";
    }
    const std::vector<std::string>& pictures = arguments.pictures;
    if (extension != "json" && std::count(pictures.begin(), pictures.end(), extension) == 0) {
        throw Error(fmt::format("{}: the extension names no format. Use .{}, .json or .txt.",
                                arguments.output, fmt::join(pictures, ", .")));
    }
    return extension;
}

} // namespace

void PictureArguments::add_to(Command& command, const std::vector<std::string>& picture_formats) {
    pictures = picture_formats;
    std::vector<std::string> formats = pictures;
    formats.insert(formats.begin(), "text");
    TraceArguments::add_to(command);
    command.choice("--format", format, formats, "By default, the one that the file of -o names");
    command.text("-o,--output", output, "FILE", "Write to this file");
}

ResultOutput::ResultOutput(const PictureArguments& arguments, Console& console)
    : console_(console), format_(format_of(arguments)) {
    require_other_file(arguments.output, arguments.trace, "the trace itself");
    if (!arguments.output.empty() && arguments.output != "-") {
        file_.emplace(arguments.output);
    }
}

void ResultOutput::write(const std::string& text) {
    if (file_) {
        file_->drain(pending_ += text);
    } else {
        print_or_stop(console_, text);
    }
}

void ResultOutput::commit() {
    if (file_) {
        file_->write(pending_);
        file_->commit();
    }
}

} // namespace cptrace::cli
