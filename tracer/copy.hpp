// Copies a trace from any source to any sink.
#pragma once

#include <cptrace/tracer/sink.hpp>
#include <cptrace/tracer/source.hpp>

#include <functional>

namespace cptrace {

/// A damaged source gives a whole trace of its whole part, with a note that says so. `on_batch` is
/// told the number of events so far, and may throw to give up. Returns the summary written.
Summary copy_trace(Source& source, Sink& sink,
                   const std::function<void(EventNumber)>& on_batch = {});

} // namespace cptrace
