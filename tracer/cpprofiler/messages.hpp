// The messages of CP-Profiler's protocol, version 3.
#pragma once

#include <cptrace/schema/error.hpp>

#include <cstdint>
#include <istream>
#include <optional>
#include <vector>

namespace cptrace::cpprofiler {

inline constexpr std::uint32_t max_frame_bytes = 64U << 20U;

struct NodeKey {
    std::int32_t number = -1;
    std::int32_t restart = 0;
    std::int32_t thread = 0;

    auto operator<=>(const NodeKey&) const = default;
};

enum class NodeStatus : std::uint8_t { solved, failed, branch, skipped };

struct Message {
    enum class Kind : std::uint8_t { node, done, start, restart };

    Kind kind = Kind::node;
    NodeKey node;
    NodeKey parent;
    std::int32_t children = 0;
    NodeStatus status = NodeStatus::branch;
    std::string label;
    std::string nogood;
    /// JSON, or nearly so.
    std::string info;
    /// Which of its parent's children it is.
    std::int32_t alternative = 0;
    /// Not of the protocol: annotations for the node, whose value is its id in the trace.
    std::vector<std::string> notes;
};

/// Bytes that are not the protocol. The message gives the cause alone.
class BadFrame : public Error {
public:
    using Error::Error;
};

/// Whether a stream that opens with these six bytes is of this protocol.
[[nodiscard]] bool opens_stream(std::string_view opening);

/// Empty at the end of the stream, if that is between two frames. Throws BadFrame.
[[nodiscard]] std::optional<Message> read_message(std::istream& stream);

/// Takes the message that the bytes start with. Empty if only a part of it is there. Throws
/// BadFrame.
[[nodiscard]] std::optional<Message> take_message(std::string_view& bytes);

/// What follows a key in a message's info, up to the end of its line. Senders escape nothing, so
/// the info cannot be parsed as JSON.
[[nodiscard]] std::string_view after_key(std::string_view info, std::string_view key);
/// Takes the integer that a text starts with, after any blanks or commas.
[[nodiscard]] std::optional<std::int64_t> take_integer(std::string_view& text);

} // namespace cptrace::cpprofiler
