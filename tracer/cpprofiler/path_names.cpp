#include <cptrace/tracer/cpprofiler/path_names.hpp>

#include <cptrace/schema/numbers.hpp>
#include <cptrace/schema/words.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>

namespace cptrace::cpprofiler {
namespace {

/// It is written `FILE|LINE|COLUMN|LINE|COLUMN|WHAT;`.
struct PathFrame {
    std::string file;
    std::size_t line = 0;
    /// Such as `id|seat`, `il|0` or `b=1`.
    std::string_view what;
};

PathFrame take_path_frame(std::string_view& path) {
    std::string_view text = take_until(path, ';');
    PathFrame frame{std::string(take_until(text, '|')),
                    number_in<std::uint32_t>(take_until(text, '|')).value_or(0)};
    for (int skipped = 0; skipped < 3; ++skipped) {
        take_until(text, '|');
    }
    frame.what = text;
    return frame;
}

std::vector<std::string> lines_without_spaces(const std::string& file) try {
    constexpr std::uint64_t most_bytes = 16U << 20U;
    std::vector<std::string> lines;
    std::error_code unknown;
    std::string text =
        extension_of(file) == ".mzn" && std::filesystem::is_regular_file(file, unknown)
            ? decode_text(read_file(file, most_bytes), file)
            : "";
    std::erase_if(text, [](char c) { return c == ' ' || c == '\t'; });
    for (std::string_view rest = text; !rest.empty();) {
        lines.emplace_back(take_until(rest, '\n'));
    }
    return lines;
} catch (const Error&) {
    return {};
}

} // namespace

std::string PathNames::name_for(std::string_view identifier, std::string_view path) {
    const PathFrame outer = take_path_frame(path);
    if (outer.line == 0) {
        return std::string(identifier);
    }
    std::string_view rest = path;
    std::string_view array = outer.what;
    std::string_view element = take_path_frame(rest).what;
    if (take_prefix(array, "id|") && take_prefix(element, "il|") && rest.empty()) {
        if (const auto position = number_in<std::uint32_t>(element)) {
            return is_indexed_from_one(outer.file, outer.line, array)
                       ? fmt::format("{}[{}]", array, std::uint64_t{*position} + 1)
                       : fmt::format("array1d({})[{}]", array, std::uint64_t{*position} + 1);
        }
    }
    std::string indices;
    while (!path.empty()) {
        const PathFrame frame = take_path_frame(path);
        if (frame.file == outer.file && frame.what.find('|') == std::string_view::npos &&
            frame.what.find('=') != std::string_view::npos) {
            indices.append(", ").append(frame.what);
        }
    }
    take_prefix(identifier, "X_INTRODUCED_");
    return fmt::format("introduced#{}({}:{}{})", take_until(identifier, '_'),
                       std::filesystem::path(outer.file).filename().string(), outer.line, indices);
}

bool PathNames::is_indexed_from_one(const std::string& file, std::size_t line,
                                    std::string_view array) {
    constexpr std::size_t most_files = 64;
    if (!files_.contains(file)) {
        if (files_.size() >= most_files) {
            return false;
        }
        files_.emplace(file, lines_without_spaces(file));
    }
    const std::vector<std::string>& lines = files_.at(file);
    for (std::string_view items = line <= lines.size() ? std::string_view(lines[line - 1]) : "";
         !items.empty();) {
        std::string_view item = take_until(items, ';');
        if (item.ends_with(":" + std::string(array)) && take_prefix(item, "array[1..")) {
            return take_until(item, ']').find(',') == std::string_view::npos;
        }
    }
    return false;
}

} // namespace cptrace::cpprofiler
