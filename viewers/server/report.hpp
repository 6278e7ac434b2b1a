// The viewer as one file, which needs no server.
#pragma once

#include <cptrace/viewers/server/loaded_trace.hpp>

namespace cptrace::server {

/// The page, with the answers for its overview, source, tree and matrix. The trace must be loaded.
[[nodiscard]] std::string report_html(LoadedTrace& trace);

} // namespace cptrace::server
