// The nearest solution to an old one, and what has moved.
#pragma once

#include <cptrace/analyzers/inquiry/repair.hpp>
#include <cptrace/viewers/terminal/document.hpp>

namespace cptrace::terminal {

/// With at most `limit` changes. 0 is no limit.
[[nodiscard]] Document repair_document(const Repair& repair, std::size_t limit);

} // namespace cptrace::terminal
