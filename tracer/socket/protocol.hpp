// What a socket adds to the binary format. docs/live.md specifies it.
#pragma once

#include <cptrace/tracer/binary/format.hpp>

namespace cptrace::socket {

inline constexpr std::uint16_t default_port = 6565;
/// A sender that takes commands sets this byte of the preamble to 1.
inline constexpr std::size_t driven_byte = 12;
/// It holds a line from the driver, and is no part of the trace.
inline constexpr binary::FrameType report_frame{0x100};
inline constexpr std::size_t max_command_bytes = 16U << 20U;

} // namespace cptrace::socket
