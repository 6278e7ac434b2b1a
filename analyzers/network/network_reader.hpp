// Chooses the counter for a kind of network, and limits it to a slice.
#pragma once

#include <cptrace/analyzers/network/network.hpp>
#include <cptrace/analyzers/slice/slice.hpp>
#include <cptrace/schema/arguments.hpp>

#include <functional>

namespace cptrace {

/// The most telling one that the trace has the ports for.
[[nodiscard]] Link best_link(const Header& header);

class NetworkReader {
public:
    /// `source` is an opening of `trace` from which nothing was read. There need be no arguments.
    NetworkReader(const TraceFile& trace, Source& source, const Slice& slice, Grain grain,
                  Link link, const ConstraintArguments* arguments);

    /// To be fed from the source.
    [[nodiscard]] Sliced& sliced() { return *sliced_; }
    [[nodiscard]] Network result() const { return result_(); }

private:
    template <class Counter, class... Arguments>
    Counter& make(Arguments&&... arguments);

    std::unique_ptr<Analyzer> counter_;
    std::function<Network()> result_;
    std::unique_ptr<Sliced> sliced_;
};

} // namespace cptrace
