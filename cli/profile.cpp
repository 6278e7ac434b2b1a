#include <cptrace/analyzers/profile/profiler.hpp>
#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/terminal/info_view.hpp>
#include <cptrace/viewers/terminal/profile_view.hpp>

#include <algorithm>

namespace cptrace::cli {
namespace {

struct Arguments : TraceArguments {
    std::string by = "line";
    std::optional<std::uint64_t> limit;
    bool annotate = false;
};

Exit profile(const Arguments& arguments, Console& console) {
    const auto by = static_cast<Grouping>(
        std::find(grouping_names.begin(), grouping_names.end(), arguments.by) -
        grouping_names.begin());
    if (arguments.annotate && by != Grouping::line) {
        throw Error("--annotate shows lines, so it does not go with --by " + arguments.by);
    }
    const auto source = open_trace(arguments.trace);
    Profiler profiler(*source, by);
    const TraceInfo info = read_through(*source, profiler, console);
    if (arguments.json) {
        console.print(json::render_profile(profiler.result(), source->catalog(),
                                           arguments.limit.value_or(UINT64_MAX), info));
        console.print("\n");
    } else {
        terminal::ProfileViewOptions view{.annotate = arguments.annotate};
        view.limit = arguments.limit.value_or(view.limit);
        console.print(terminal::render_outcome(info, console.style()) + "\n");
        console.print(
            terminal::render_profile(profiler.result(), source->catalog(), view, console.style()));
    }
    return report_damage(*source, console);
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
}

} // namespace cptrace::cli
