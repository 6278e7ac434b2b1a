#include <cptrace/tracer/reading/line_reader.hpp>

#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>

#include <istream>

namespace cptrace {
namespace {

constexpr std::size_t block_size = 65536;

} // namespace

LineReader::LineReader(std::istream& stream, std::string name, std::size_t max_line_bytes)
    : stream_(stream), name_(std::move(name)), max_line_bytes_(max_line_bytes) {}

std::optional<std::string_view> LineReader::next() {
    ++number_;
    if (position_ >= text_.size() && !decode_more()) {
        --number_;
        return std::nullopt;
    }
    const std::size_t end = std::min(text_.find('\n', position_), text_.size());
    const std::string_view line = std::string_view(text_).substr(position_, end - position_);
    position_ = end + 1;
    unended_ = end == text_.size();
    return line;
}

Error LineReader::error(std::string_view cause) const {
    return Error(fmt::format("{}:{}: {}", name_, number_, cause));
}

bool LineReader::decode_more() {
    std::size_t whole = 0;
    while (whole == 0 && stream_) {
        if (bytes_.size() > max_line_bytes_) {
            throw error(
                fmt::format("the line is past the limit of {} MiB", max_line_bytes_ >> 20U));
        }
        const std::size_t size = bytes_.size();
        bytes_.resize(size + block_size);
        bytes_.resize(size +
                      static_cast<std::size_t>(stream_.read(&bytes_[size], block_size).gcount()));
        if (stream_.bad()) {
            throw error("the file cannot be read");
        }
        if (line_feed_.empty()) {
            detect_encoding();
        }
        whole = whole_lines(size);
    }
    if (!stream_) {
        // A file that is cut short may end inside a character.
        whole = bytes_.size() - bytes_.size() % line_feed_.size();
    }
    text_ = decode_text(std::string(mark_).append(bytes_, 0, whole), name_, number_);
    bytes_.erase(0, whole);
    position_ = 0;
    return !text_.empty();
}

/// The size of the bytes up to their last line end, if that is after `from`.
std::size_t LineReader::whole_lines(std::size_t from) const {
    if (bytes_.find('\n', from) == std::string::npos &&
        bytes_.find('\r', from) == std::string::npos) {
        return 0;
    }
    const std::size_t unit = line_feed_.size();
    std::string carriage_return(line_feed_);
    carriage_return[carriage_return.find('\n')] = '\r';
    for (std::size_t end = bytes_.size() - bytes_.size() % unit; end > from; end -= unit) {
        const std::string_view last = std::string_view(bytes_).substr(end - unit, unit);
        // A carriage return at the very end may be half of a pair.
        if (last == line_feed_ || (last == carriage_return && end + unit <= bytes_.size())) {
            return end;
        }
    }
    return 0;
}

void LineReader::detect_encoding() {
    const TextEncoding& encoding = encoding_of(bytes_);
    mark_ = encoding.mark;
    line_feed_ = encoding.line_feed;
}

} // namespace cptrace
