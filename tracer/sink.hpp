// Where events go. Every carrier that can be written is a Sink.
#pragma once

#include <cptrace/schema/event.hpp>

namespace cptrace {

class Driver;

/// Takes one trace: `begin`, any number of `write` and `flush`, then `end`. The calls may come from
/// different threads, one at a time. Each throws Error if the carrier fails.
class Sink {
public:
    Sink() = default;
    Sink(const Sink&) = delete;
    Sink& operator=(const Sink&) = delete;
    virtual ~Sink() = default;

    virtual void begin(const Header& header) = 0;
    virtual void write(const EventBatch& batch) = 0;
    /// Makes all that was written so far visible to a reader.
    virtual void flush() {}
    /// Makes the trace whole. A sink destroyed before this leaves an earlier output as it was.
    virtual void end(const Summary& summary) = 0;

    /// In place of `end`, after a failure: keeps what a kill would have left, and leaves an earlier
    /// output as it was. Returns the name of the file that it kept, or nothing.
    virtual std::string keep_unfinished() { return {}; }

    /// The size of the output so far, or 0 if it has none.
    [[nodiscard]] virtual std::uint64_t bytes() const { return 0; }
    /// What may stop the solver between events, or null. It is asked for after `begin`.
    [[nodiscard]] virtual Driver* driver() { return nullptr; }
    /// After the end: what the trace had that the carrier cannot hold.
    [[nodiscard]] virtual std::vector<std::string> omissions() const { return {}; }
};

} // namespace cptrace
