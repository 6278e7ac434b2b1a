#include <cptrace/tracer/platform/text_file.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <fstream>

namespace cptrace {
namespace {

using namespace std::string_view_literals;

class ToUtf8 {
public:
    explicit ToUtf8(const char* encoding) : handle_(iconv_open("UTF-8", encoding)) {
        if (reinterpret_cast<std::intptr_t>(handle_) == -1) {
            throw Error(fmt::format("this system cannot convert text from {}", encoding));
        }
    }
    ToUtf8(const ToUtf8&) = delete;
    ToUtf8& operator=(const ToUtf8&) = delete;
    ~ToUtf8() { iconv_close(handle_); }

    /// Converts as much as is valid, and takes it off the front of `input`.
    void convert(std::string_view& input, std::string& output) {
        const std::size_t start = output.size();
        output.resize(start + 3 * input.size());
        char* in = const_cast<char*>(input.data());
        char* out = output.data() + start;
        std::size_t in_left = input.size();
        std::size_t out_left = output.size() - start;
        iconv(handle_, &in, &in_left, &out, &out_left);
        output.resize(output.size() - out_left);
        input.remove_prefix(input.size() - in_left);
    }

private:
    iconv_t handle_;
};

constexpr std::array<TextEncoding, 5> encodings{{{"UTF-32LE", "\xFF\xFE\0\0"sv, "\n\0\0\0"sv},
                                                 {"UTF-32BE", "\0\0\xFE\xFF"sv, "\0\0\0\n"sv},
                                                 {"UTF-16LE", "\xFF\xFE", "\n\0"sv},
                                                 {"UTF-16BE", "\xFE\xFF", "\0\n"sv},
                                                 {"UTF-8", "\xEF\xBB\xBF", "\n"}}};

/// The length of the valid UTF-8 sequence that opens `text`, which is not ASCII, or 0.
std::size_t sequence_length(std::string_view text) {
    const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
    const unsigned lead = byte(0);
    const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || text.size() < length) {
        return 0;
    }
    unsigned code = lead & (0x7FU >> length);
    for (std::size_t i = 1; i < length; ++i) {
        if ((byte(i) & 0xC0U) != 0x80) {
            return 0;
        }
        code = (code << 6U) | (byte(i) & 0x3FU);
    }
    constexpr std::array<unsigned, 5> least{0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < least.at(length) || code > 0x10FFFF || surrogate ? 0 : length;
}

bool needs_care(char c) {
    return c == '\r' || static_cast<unsigned char>(c) >= 0x80;
}

std::string normalise(std::string_view rest) {
    ToUtf8 legacy("WINDOWS-1252");
    std::string text;
    text.reserve(rest.size());
    while (!rest.empty()) {
        std::size_t length = std::find_if(rest.begin(), rest.end(), needs_care) - rest.begin();
        if (length == 0 && rest[0] != '\r') {
            length = sequence_length(rest);
        }
        if (length > 0) {
            text += rest.substr(0, length);
        } else if (rest[0] == '\r') {
            text += '\n';
            length = rest.starts_with("\r\n") ? 2 : 1;
        } else {
            std::string_view one = rest.substr(0, 1);
            legacy.convert(one, text);
            text += one.empty() ? "" : "\uFFFD";
            length = 1;
        }
        rest.remove_prefix(length);
    }
    return text;
}

} // namespace

std::unique_ptr<std::istream> open_for_reading(const std::filesystem::path& path) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) {
        throw Error(fmt::format("{}: is a folder, not a file", path.string()));
    }
    auto stream =
        std::make_unique<std::ifstream>(path == "-" ? "/dev/stdin" : path, std::ios::binary);
    if (!*stream) {
        throw Error(fmt::format("{}: cannot open: {}", path.string(), std::strerror(errno)));
    }
    return stream;
}

std::string read_file(const std::filesystem::path& path, std::uint64_t max_bytes) {
    const auto stream = open_for_reading(path);
    const auto require_within = [&](std::uint64_t size) {
        if (size > max_bytes) {
            throw Error(fmt::format("{}: is larger than the limit of {} MiB", path.string(),
                                    max_bytes >> 20U));
        }
    };
    std::string bytes;
    std::error_code no_size;
    if (const auto size = std::filesystem::file_size(path, no_size); !no_size) {
        require_within(size);
        bytes.reserve(size);
    }
    std::array<char, 65536> block{};
    while (stream->read(block.data(), block.size()).gcount() > 0) {
        bytes.append(block.data(), static_cast<std::size_t>(stream->gcount()));
        require_within(bytes.size());
    }
    if (stream->bad()) {
        throw Error(fmt::format("{}: cannot read: {}", path.string(), std::strerror(errno)));
    }
    return bytes;
}

const TextEncoding& encoding_of(std::string_view bytes) {
    for (const TextEncoding& encoding : encodings) {
        if (bytes.starts_with(encoding.mark)) {
            return encoding;
        }
    }
    // With no mark, UTF-16 shows by the zero half of an ASCII first character.
    const bool half_zero = bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0);
    return encodings.at(!half_zero ? 4 : bytes[1] == 0 ? 2 : 3);
}

std::string decode_text(std::string bytes, const std::string& file, std::uint64_t first_line) {
    if (const TextEncoding& encoding = encoding_of(bytes); encoding.line_feed.size() > 1) {
        std::string_view rest = bytes;
        std::string converted;
        ToUtf8(encoding.name).convert(rest, converted);
        if (!rest.empty()) {
            throw Error(fmt::format(
                "{}:{}: the file starts as {} text, but is not valid here", file,
                first_line + std::count(converted.begin(), converted.end(), '\n'), encoding.name));
        }
        bytes = std::move(converted);
    }
    if (std::none_of(bytes.begin(), bytes.end(), needs_care)) {
        return bytes;
    }
    std::string_view text = bytes;
    while (text.starts_with("\uFEFF")) {
        text.remove_prefix(3);
    }
    return normalise(text);
}

std::string extension_of(const std::filesystem::path& path) {
    std::string extension = path.extension().string();
    for (char& c : extension) {
        c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    }
    return extension;
}

} // namespace cptrace
