// What the fuzzers of carriers do with a trace once it opens.
#pragma once

#include <cptrace/analyzers/check/check.hpp>
#include <cptrace/analyzers/dump/event_lister.hpp>
#include <cptrace/analyzers/profile/profiler.hpp>
#include <cptrace/viewers/export/chrome.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/terminal/profile_view.hpp>

namespace cptrace::test {

/// Runs every analyzer, whatever ports the trace lists, and renders what they find.
inline void read_everything(Source& source) {
    constexpr EventNumber most_events = 20'000;
    Check check(source);
    Profiler lines(source, Grouping::line);
    Profiler variables(source, Grouping::variable);
    EventLister lister(source, {.limit = 100}, [&](const ListedEvent& event) {
        (void)json::render_event(source.catalog(), event);
    });
    TimelineBuilder timeline(50);
    for (EventBatch batch; check.result().events < most_events && source.next(batch);) {
        for (Analyzer* analyzer :
             std::array<Analyzer*, 5>{&check, &lines, &variables, &lister, &timeline}) {
            analyzer->consume(batch);
        }
    }
    (void)terminal::render_profile(lines.result(), source.catalog(), {}, {});
    (void)terminal::render_profile(lines.result(), source.catalog(), {.annotate = true}, {});
    (void)exports::chrome_trace(std::move(timeline).result(), source.header(), source.catalog());
    (void)terminal::render_profile(variables.result(), source.catalog(), {}, {});
}

} // namespace cptrace::test
