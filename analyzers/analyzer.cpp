#include <cptrace/analyzers/analyzer.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/outside_solver.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace {

void require_ports(const Source& source, PortSet needed) {
    const Header& header = source.header();
    const PortSet missing = needed - header.ports;
    if (missing.empty()) {
        return;
    }
    if (const std::string lack = unreported(header); !lack.empty()) {
        throw Error(
            header.level == Level::none
                ? fmt::format(
                      "{} has no events (level: none). Record it again with --level full. {}",
                      source.name(), lack)
                : fmt::format("{} has no {} events. {}", source.name(), missing.names(), lack));
    }
    if (header.level == Level::full || !header.producer.starts_with("cptrace ")) {
        throw Error(fmt::format("{} has no {} events, since its solver does not report them.",
                                source.name(), missing.names()));
    }
    const bool searched = header.level != Level::none;
    throw Error(fmt::format("{} has no {}events (level: {}). Record it again with --level full{}.",
                            source.name(), searched ? "propagation " : "", name(header.level),
                            searched ? ", or try cptrace zoom to replay a part" : ""));
}

EventBatch part_of(const EventBatch& batch, EventNumber first, EventNumber end) {
    const EventNumber batch_end = batch.first_event + batch.events.size();
    first = std::clamp(first, batch.first_event, batch_end);
    end = std::clamp(end, first, batch_end);
    const auto samples_from = [&](EventNumber event) {
        return std::find_if(batch.samples.begin(), batch.samples.end(),
                            [event](const Sample& sample) { return sample.event >= event; });
    };
    EventBatch part = batch;
    part.first_event = first;
    part.events = batch.events.subspan(first - batch.first_event, end - first);
    part.samples = {first == batch.first_event ? batch.samples.begin() : samples_from(first),
                    end == batch_end ? batch.samples.end() : samples_from(end)};
    part.declarations = first == batch.first_event ? batch.declarations : nullptr;
    return part;
}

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
