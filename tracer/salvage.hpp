// Keeps what a run has recorded when the machine, and not the input, ends it.
#pragma once

#include <cptrace/tracer/sink.hpp>

namespace cptrace {

/// Call it while handling an exception, once nothing writes to the sink any more. If the disk, the
/// memory or the threads ran out, it keeps the unfinished trace, and throws an Error that says
/// where that is. It throws any other exception again, and the sink then leaves nothing behind.
[[noreturn]] void salvage_and_rethrow(Sink& sink);

} // namespace cptrace
