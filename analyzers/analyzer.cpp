#include <cptrace/analyzers/analyzer.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace {
namespace {

void require_ports(const Source& source, PortSet needed) {
    const Header& header = source.header();
    const PortSet missing = needed - header.ports;
    if (missing.empty()) {
        return;
    }
    if (header.level == Level::full || !header.producer.starts_with("cptrace ")) {
        throw Error(fmt::format("{} has no {} events, since its solver does not report them.",
                                source.name(), missing.names()));
    }
    throw Error(fmt::format("{} has no {}events (level: {}). Record it again with --level full.",
                            source.name(), header.level == Level::none ? "" : "propagation ",
                            name(header.level)));
}

} // namespace

void analyze(Source& source, std::span<Analyzer* const> analyzers) {
    for (const Analyzer* analyzer : analyzers) {
        require_ports(source, analyzer->needs());
    }
    const auto satisfied = [](const Analyzer* analyzer) { return analyzer->satisfied(); };
    EventBatch batch;
    while (!std::all_of(analyzers.begin(), analyzers.end(), satisfied) && source.next(batch)) {
        for (Analyzer* analyzer : analyzers) {
            analyzer->consume(batch);
        }
    }
}

} // namespace cptrace
