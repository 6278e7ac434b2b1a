#include <cptrace/analyzers/network/network_reader.hpp>

#include <cptrace/analyzers/network/explanation_counter.hpp>
#include <cptrace/analyzers/network/scope_counter.hpp>
#include <cptrace/analyzers/network/wakeup_counter.hpp>

namespace cptrace {

Link best_link(const Header& header) {
    if (header.ports.contains(PortSet{Port::awake, Port::reduce})) {
        return Link::wakeups;
    }
    return header.ports.contains(Port::reduce) || has_explained_nogoods(header) ? Link::explanations
                                                                                : Link::scopes;
}

template <class Counter, class... Arguments>
Counter& NetworkReader::make(Arguments&&... arguments) {
    auto owned = std::make_unique<Counter>(std::forward<Arguments>(arguments)...);
    Counter& counter = *owned;
    counter_ = std::move(owned);
    result_ = [&counter] { return counter.result(); };
    return counter;
}

NetworkReader::NetworkReader(const TraceFile& trace, Source& source, const Slice& slice,
                             Grain grain, Link link, const ConstraintArguments* arguments) {
    Analyzer* outside = nullptr;
    if (link == Link::explanations) {
        // This completes the catalog, which the arguments are matched against.
        (void)source.index();
        outside = &make<ExplanationCounter>(source, grain, arguments).bystander();
    } else if (link == Link::wakeups) {
        make<WakeupCounter>(source.catalog(), grain);
    } else {
        make<ScopeCounter>(source.catalog(), grain);
    }
    sliced_ = std::make_unique<Sliced>(trace, source, slice, *counter_, outside);
}

} // namespace cptrace
