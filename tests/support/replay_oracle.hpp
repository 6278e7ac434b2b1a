// Holds a replay to the full recording of the same run.
#pragma once

#include "workspace.hpp"

namespace cptrace::test {

/// `thin` is a trace of the same search as the folder's full.cptrace, with fewer events. At random
/// nodes, a replay of it must have the same domains.
void require_true_replays(const Workspace& folder, const std::string& thin, unsigned nodes);

} // namespace cptrace::test
