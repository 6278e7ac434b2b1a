#include <cptrace/tracer/cpprofiler/messages.hpp>

#include <fmt/format.h>

#include <array>
#include <charconv>

namespace cptrace::cpprofiler {
namespace {

constexpr const char* cut_short = "the stream is cut short in a frame";

std::uint32_t little_endian(std::string_view bytes) {
    std::uint32_t value = 0;
    for (unsigned at = 0; at < 4; ++at) {
        value |= std::uint32_t{static_cast<unsigned char>(bytes[at])} << (8 * at);
    }
    return value;
}

std::uint32_t frame_size(std::string_view bytes) {
    const std::uint32_t size = little_endian(bytes);
    if (size > max_frame_bytes) {
        throw BadFrame(fmt::format("a frame claims {} bytes, past the limit of {} MiB", size,
                                   max_frame_bytes >> 20U));
    }
    return size;
}

class Payload {
public:
    explicit Payload(std::string_view bytes) : left_(bytes) {}

    [[nodiscard]] bool empty() const { return left_.empty(); }

    std::string_view take(std::size_t count) {
        if (count > left_.size()) {
            throw BadFrame("a field runs past the end of its frame");
        }
        const std::string_view taken = left_.substr(0, count);
        left_.remove_prefix(count);
        return taken;
    }

    unsigned byte() { return static_cast<unsigned char>(take(1)[0]); }
    /// Big-endian, unlike the length of the frame.
    std::int32_t integer() {
        return static_cast<std::int32_t>(__builtin_bswap32(little_endian(take(4))));
    }
    NodeKey key() { return {integer(), integer(), integer()}; }

private:
    std::string_view left_;
};

Message decode(Payload payload) {
    Message message;
    const unsigned kind = payload.byte();
    if (kind > 3) {
        throw BadFrame(fmt::format("a message has the unknown type {}", kind));
    }
    message.kind = static_cast<Message::Kind>(kind);
    if (message.kind == Message::Kind::node) {
        message.node = payload.key();
        message.parent = payload.key();
        message.alternative = payload.integer();
        message.children = payload.integer();
        const unsigned status = payload.byte();
        if (status > 3) {
            throw BadFrame(fmt::format("a node has the unknown status {}", status));
        }
        message.status = static_cast<NodeStatus>(status);
    }
    const std::array texts{&message.label, &message.nogood, &message.info};
    while (!payload.empty()) {
        const unsigned field = payload.byte();
        if (field > texts.size()) {
            throw BadFrame(fmt::format("a message has the unknown field {}", field));
        }
        // The one other field is the version, which is just this integer.
        if (const auto size = static_cast<std::uint32_t>(payload.integer()); field < texts.size()) {
            *texts.at(field) = payload.take(size);
        }
    }
    return message;
}

} // namespace

bool opens_stream(std::string_view opening) {
    constexpr std::uint32_t node_bytes = 34;
    const std::uint32_t size = opening.size() > 4 ? little_endian(opening) : 0;
    return size > 0 && size <= UINT16_MAX &&
           (opening[4] == 2 || (opening[4] == 0 && size >= node_bytes));
}

std::optional<Message> read_message(std::istream& stream) {
    constexpr std::size_t step = 1U << 20U;
    std::string bytes(4, '\0');
    if (!stream.read(bytes.data(), 4)) {
        return stream.gcount() == 0 ? std::nullopt : throw BadFrame(cut_short);
    }
    const std::uint32_t size = frame_size(bytes);
    // In steps, so that a false size takes no more memory than the bytes that are there.
    for (bytes.clear(); bytes.size() < size;) {
        const std::size_t had = bytes.size();
        bytes.resize(std::min<std::size_t>(size, had + step));
        if (!stream.read(&bytes[had], static_cast<std::streamsize>(bytes.size() - had))) {
            throw BadFrame(cut_short);
        }
    }
    return decode(Payload(bytes));
}

std::optional<Message> take_message(std::string_view& bytes) {
    if (bytes.size() < 4 || bytes.size() - 4 < frame_size(bytes)) {
        return std::nullopt;
    }
    const std::string_view payload = bytes.substr(4, frame_size(bytes));
    bytes.remove_prefix(4 + payload.size());
    return decode(Payload(payload));
}

std::string_view after_key(std::string_view info, std::string_view key) {
    const std::size_t at = info.find(fmt::format("\"{}\"", key));
    const std::size_t start =
        at == std::string_view::npos ? at : info.find_first_not_of(": \t", at + key.size() + 2);
    const std::string_view rest = start == std::string_view::npos ? "" : info.substr(start);
    return rest.substr(0, rest.find('\n'));
}

std::optional<std::int64_t> take_integer(std::string_view& text) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" ,[")));
    std::int64_t value = 0;
    const auto read = std::from_chars(text.data(), text.data() + text.size(), value);
    text.remove_prefix(read.ptr - text.data());
    return read.ec == std::errc() ? std::optional(value) : std::nullopt;
}

} // namespace cptrace::cpprofiler
