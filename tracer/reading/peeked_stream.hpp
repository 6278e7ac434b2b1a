// Looks at the first bytes of a pipe or a socket, and leaves them to be read.
#pragma once

#include <istream>
#include <memory>

namespace cptrace {

/// Gives up to `count` bytes from the start. A stream that cannot seek is replaced with one that
/// starts with them again.
[[nodiscard]] std::string peek_opening(std::unique_ptr<std::istream>& stream, std::size_t count);

} // namespace cptrace
