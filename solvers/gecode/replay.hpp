// Takes the decisions of a recorded search again, and records all that follows from them.
#pragma once

#include <cptrace/schema/replay.hpp>
#include <cptrace/tracer/source.hpp>

#include <atomic>
#include <memory>

namespace cptrace::gecode {

/// Null unless the trace is a whole one of FlatZinc on Gecode. Its catalog must be complete. The
/// sink and `stop` must outlive the replayer. Throws Error.
[[nodiscard]] std::unique_ptr<Replayer> make_replayer(const Source& source, Sink& sink,
                                                      const std::atomic<bool>* stop = nullptr);

} // namespace cptrace::gecode
