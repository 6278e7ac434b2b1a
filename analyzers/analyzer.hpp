// What every analyzer is: events in, a plain result out.
#pragma once

#include <cptrace/tracer/source.hpp>

namespace cptrace {

class Analyzer {
public:
    Analyzer() = default;
    Analyzer(const Analyzer&) = delete;
    Analyzer& operator=(const Analyzer&) = delete;
    virtual ~Analyzer() = default;

    /// The ports without which it has nothing to say.
    [[nodiscard]] virtual PortSet needs() const = 0;
    virtual void consume(const EventBatch& batch) = 0;
    /// Whether it looks at the values that a reduce or a restore names.
    [[nodiscard]] virtual bool reads_values() const { return true; }
    /// Whether more events would change nothing, so that reading can stop.
    [[nodiscard]] virtual bool satisfied() const { return false; }
};

/// Throws Error, which says how to record the trace again, if it lacks one of these ports.
void require_ports(const Source& source, PortSet needed);

/// The events of a batch from `first` up to `end`, which is left out, with the samples among them.
[[nodiscard]] EventBatch part_of(const EventBatch& batch, EventNumber first, EventNumber end);

/// Feeds the rest of a source to the analyzers, in one pass. Throws Error, which says how to record
/// the trace again, if it lacks a port that one of them needs.
void analyze(Source& source, std::span<Analyzer* const> analyzers);

inline void analyze(Source& source, Analyzer& analyzer) {
    analyze(source, std::array{&analyzer});
}

} // namespace cptrace
