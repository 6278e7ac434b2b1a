// The constants and limits of the binary format, which docs/format.md specifies.
#pragma once

#include <cptrace/schema/error.hpp>

#include <cstdint>
#include <string_view>

namespace cptrace::binary {

inline constexpr std::string_view magic = "\x89"
                                          "CPTRC\r\n";
inline constexpr std::uint16_t major_version = 1;
inline constexpr std::uint16_t minor_version = 0;
inline constexpr std::size_t preamble_size = 16;
inline constexpr std::size_t frame_header_size = 16;

enum class FrameType : std::uint32_t { header = 1, declarations, chunk, index, trailer };

enum class Column : std::uint16_t {
    ports,
    constraints,
    variables,
    details,
    values,
    nodes,
    numbers,
    extras,
    samples,
    position,
};
inline constexpr std::size_t column_count = 10;

/// The bits of a byte in the ports column.
inline constexpr unsigned port_mask = 0x1F;
inline constexpr unsigned same_constraint_flag = 0x20;
inline constexpr unsigned extra_flag = 0x40;
inline constexpr unsigned cause_flag = 0x80;

/// The top bits of a reduction's byte in the details column, which say how its values are written.
inline constexpr unsigned shape_mask = 0xC0;
inline constexpr unsigned shape_list = 0x00;
inline constexpr unsigned shape_value = 0x40;
inline constexpr unsigned shape_range = 0x80;

inline constexpr std::uint64_t mebibyte = 1U << 20U;
/// For a frame's payload, and for a message after decompression.
inline constexpr std::uint64_t max_message_bytes = 256 * mebibyte;
/// For all the columns of a chunk, after decompression.
inline constexpr std::uint64_t max_chunk_bytes = 64 * mebibyte;
inline constexpr std::uint32_t max_chunk_events = 1U << 22U;
/// For each list in a message, other than lists of numbers; for the samples of a chunk; and for
/// the ranges of an event.
inline constexpr std::uint32_t max_list_entries = 1U << 20U;
inline constexpr int max_nesting = 16;

/// Bytes that are not what the format allows. The message gives the cause alone.
class Malformed : public Error {
public:
    using Error::Error;
};

} // namespace cptrace::binary
