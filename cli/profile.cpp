#include <cptrace/analyzers/halves.hpp>
#include <cptrace/analyzers/profile/profiler.hpp>
#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/cli/slice_arguments.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/replacement.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/terminal/info_view.hpp>
#include <cptrace/viewers/terminal/profile_view.hpp>
#include <cptrace/workflows/ticker.hpp>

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

/// A profile, with what is known of the trace that it is of.
struct Reading {
    std::unique_ptr<Source> source;
    Profile profile;
    TraceInfo info;
    std::string heading;
    std::string damage;
};

/// Nothing if the trace is damaged, since the later half may lie beyond the damage.
std::optional<Profile> profile_halves(const std::string& path, Source& source, Grouping by,
                                      Console& console) {
    const auto again = open_trace(path);
    Profiler earlier(source, by);
    Profiler later(*again, Grouping::line);
    const Ticker progress([&](double seconds) {
        console.progress(fmt::format("Reading {}: {:.0f} s", path, seconds));
    });
    if (!analyze_halves(source, earlier, *again, later)) {
        return std::nullopt;
    }
    earlier.add(later);
    return earlier.result();
}

Reading read_whole(const std::string& path, Grouping by, Console& console) {
    auto source = open_trace(path);
    if (is_fit_for_halves(path, *source, by)) {
        std::optional<Profile> profile = profile_halves(path, *source, by, console);
        console.end_progress();
        if (profile) {
            TraceInfo info = make_info(source->name(), source->header(), source->index()->summary);
            return {std::move(source), std::move(*profile), std::move(info)};
        }
        source = open_trace(path);
    }
    Profiler profiler(*source, by);
    TraceInfo info = read_through(*source, profiler, console);
    std::string damage = source->damage();
    return {std::move(source), profiler.result(), std::move(info), "", std::move(damage)};
}

/// A slice needs the trace more than once, and so a copy of a pipe.
Reading read_slice(const TraceFile& trace, const Slice& slice, Grouping by, Console& console) {
    auto source = trace.open();
    Profiler profiler(*source, by);
    Sliced sliced(trace, *source, slice, profiler);
    read_through(*source, sliced, console);
    sliced.require_events();
    const auto again = trace.open();
    return {std::move(source), profiler.result(), read_info(*again),
            slice_heading(slice, sliced.counts()), again->damage()};
}

Exit profile(const ProfileArguments& arguments, Console& console) {
    const auto by = chosen<Grouping>(grouping_names, arguments.by);
    const Slice slice = arguments.part.slice();
    if (arguments.annotate && by != Grouping::line) {
        throw Error("--annotate shows lines, so it does not go with --by " + arguments.by);
    }
    const auto [source, costs, info, heading, damage] =
        slice.is_whole() ? read_whole(arguments.trace, by, console)
                         : read_slice(TraceFile(arguments.trace), slice, by, console);
    if (arguments.json) {
        console.print(json::render_profile(costs, source->catalog(),
                                           arguments.limit.value_or(UINT64_MAX), info, slice));
        console.print("\n");
    } else {
        terminal::ProfileViewOptions view{.annotate = arguments.annotate};
        view.limit = arguments.limit.value_or(view.limit);
        console.print(terminal::render_outcome(info, console.style()) + heading + "\n");
        console.print(terminal::render_profile(costs, source->catalog(), view, console.style()));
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
