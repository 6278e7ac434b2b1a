// An evenly spread sample of a range of events, each with the domain that it leaves.
#pragma once

#include <cptrace/analyzers/path/path_reader.hpp>

namespace cptrace {

struct SampledEvent {
    EventNumber number = 0;
    Port port = Port::annotation;
    std::uint64_t depth = 0;
    ConstraintId constraint = ConstraintId::none;
    VariableId variable = VariableId::none;
    /// Of the variable's domain after the event. The size is 0 if there is none, or it is unknown.
    std::int64_t minimum = 0;
    std::uint64_t size = 0;
};

/// At most `most` events of the span, which the trace must have. A short span is sampled
/// throughout. Of a long one, some stretches are, or only the start if the search is not
/// depth-first. `give_up` is asked now and then, and ends the sampling with what there is.
[[nodiscard]] std::vector<SampledEvent> sample_events(PathReader& reader, Span span,
                                                      std::size_t most,
                                                      const std::function<bool()>& give_up);
/// The same for several spans, which must be in order.
[[nodiscard]] std::vector<SampledEvent> sample_events(PathReader& reader,
                                                      std::span<const Span> spans, std::size_t most,
                                                      const std::function<bool()>& give_up);

} // namespace cptrace
