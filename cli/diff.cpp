#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/viewers/json/tree_json.hpp>
#include <cptrace/viewers/terminal/diff_view.hpp>

#include <algorithm>

namespace cptrace::cli {
namespace {

constexpr std::uint64_t changes_shown = 15;
constexpr std::size_t text_partings = 5;
constexpr std::size_t json_partings = 100;

struct DiffArguments {
    std::array<std::string, 2> traces;
    std::optional<std::uint64_t> limit;
    bool json = false;
};

Run read_run(Source& source, Console& console) {
    RunBuilder builder(source);
    return builder.take(read_through(source, builder, console));
}

Exit diff(const DiffArguments& arguments, Console& console) {
    if (arguments.traces[0] == "-" && arguments.traces[1] == "-") {
        throw Error("only one of the two traces can come from standard input");
    }
    const std::array sources{open_trace(arguments.traces[0]), open_trace(arguments.traces[1])};
    const Run first = read_run(*sources[0], console);
    const Run second = read_run(*sources[1], console);
    const Diff diff = diff_runs(first, second, arguments.json ? json_partings : text_partings);
    console.print(
        arguments.json
            ? json::render_diff(first, second, diff, arguments.limit.value_or(UINT64_MAX)) + "\n"
            : terminal::render_diff(first, second, diff, arguments.limit.value_or(changes_shown),
                                    console.style()));
    return std::max({report_damage(*sources[0], console), report_damage(*sources[1], console)});
}

} // namespace

void add_diff(CommandLine& line) {
    auto [command, arguments] =
        line.add("diff", "Compare two runs: where their trees part, and what each line cost",
                 "cptrace diff before.cptrace after.cptrace", diff);
    command.text("first", arguments.traces[0], "FILE", "The trace of run A");
    command.text("second", arguments.traces[1], "FILE", "The trace of run B");
    command.flag("--json", arguments.json, "Print one JSON object");
    command.count("--limit", arguments.limit, "N", "Show N lines (default 15; with --json, all)");
}

} // namespace cptrace::cli
