#include <cptrace/analyzers/halves.hpp>
#include <cptrace/analyzers/profile/profiler.hpp>
#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/cli/slice_arguments.hpp>
#include <cptrace/cli/ticker.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/replacement.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/terminal/info_view.hpp>
#include <cptrace/viewers/terminal/profile_view.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

struct ProfileArguments : TraceArguments {
    SliceArguments part;
    std::string by = "line";
    std::optional<std::uint64_t> limit;
    bool annotate = false;
};

bool is_fit_for_halves(const std::string& path, Source& source, Grouping by) {
    return by != Grouping::variable && !is_stream(path) && is_worth_halving(source) &&
           source.index()->summary.ports[number(Port::level)] == 0;
}

/// False if the trace is damaged. The profiler then has parts from beyond the damage.
bool read_in_halves(const std::string& path, Source& source, Profiler& profiler, Console& console) {
    const auto again = open_trace(path);
    Profiler later(*again, Grouping::line);
    const Ticker progress([&](double seconds) {
        console.progress(fmt::format("Reading {}: {:.0f} s", path, seconds));
    });
    const bool whole = analyze_halves(source, profiler, *again, later);
    profiler.add(later);
    return whole;
}

Exit profile(const ProfileArguments& arguments, Console& console) {
    const auto by = chosen<Grouping>(grouping_names, arguments.by);
    const Slice slice = arguments.part.slice();
    if (arguments.annotate && by != Grouping::line) {
        throw Error("--annotate shows lines, so it does not go with --by " + arguments.by);
    }
    // A slice needs the trace more than once, and so a copy of a pipe.
    const auto trace = slice.is_whole() ? std::nullopt : std::optional<TraceFile>(arguments.trace);
    auto source = trace ? trace->open() : open_trace(arguments.trace);
    std::optional<Profiler> reading(std::in_place, *source, by);
    bool halved = !trace && is_fit_for_halves(arguments.trace, *source, by);
    if (halved && !read_in_halves(arguments.trace, *source, *reading, console)) {
        halved = false;
        source = open_trace(arguments.trace);
        reading.emplace(*source, by);
    }
    Profiler& profiler = *reading;
    TraceInfo info;
    std::string heading;
    std::string damage;
    if (trace) {
        Sliced sliced(*trace, *source, slice, profiler);
        read_through(*source, sliced, console);
        sliced.require_events();
        heading = slice_heading(slice, sliced.counts());
        const auto again = trace->open();
        info = read_info(*again);
        damage = again->damage();
    } else if (halved) {
        console.end_progress();
        info = make_info(source->name(), source->header(), source->index()->summary);
    } else {
        info = read_through(*source, profiler, console);
        damage = source->damage();
    }
    if (arguments.json) {
        console.print(json::render_profile(profiler.result(), source->catalog(),
                                           arguments.limit.value_or(UINT64_MAX), info, slice));
        console.print("\n");
    } else {
        terminal::ProfileViewOptions view{.annotate = arguments.annotate};
        view.limit = arguments.limit.value_or(view.limit);
        console.print(terminal::render_outcome(info, console.style()) + heading + "\n");
        console.print(
            terminal::render_profile(profiler.result(), source->catalog(), view, console.style()));
    }
    return report_damage(source->name(), damage, console);
}

} // namespace

void add_profile(CommandLine& line) {
    auto [command, arguments] =
        line.add("profile", "Show where a trace's time went, costliest first",
                 "cptrace profile run.cptrace --by constraint", profile);
    arguments.add_to(command);
    command.choice("--by", arguments.by, {grouping_names.begin(), grouping_names.end()},
                   "What a row is (default: line)");
    command.count("--limit", arguments.limit, "N", "Show N rows (default 15; with --json, all)");
    command.flag("--annotate", arguments.annotate, "Show the whole model, with bars beside it");
    arguments.part.add_to(command);
}

} // namespace cptrace::cli
