#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/viewers/json/diagnosis_json.hpp>
#include <cptrace/viewers/terminal/nogood_view.hpp>

namespace cptrace::cli {
namespace {

struct NogoodArguments : TraceArguments {
    std::optional<std::uint64_t> limit;
};

Exit nogoods(const NogoodArguments& arguments, Console& console) {
    constexpr std::uint64_t nogoods_shown = 20;
    const auto source = open_trace(arguments.trace);
    NogoodRanking ranking;
    const TraceInfo info = read_through(*source, ranking, console);
    console.print(
        arguments.json
            ? json::render_nogoods(ranking, arguments.limit.value_or(UINT64_MAX), info.complete) +
                  "\n"
            : terminal::render_nogoods(ranking, arguments.limit.value_or(nogoods_shown),
                                       console.style()));
    return report_damage(*source, console);
}

} // namespace

void add_nogoods(CommandLine& line) {
    auto [command, arguments] =
        line.add("nogoods", "Rank the nogoods of a learning solver by their use",
                 "cptrace nogoods chuffed.cptrace", nogoods);
    arguments.add_to(command);
    command.count("--limit", arguments.limit, "N", "Show N (default 20; with --json, all)");
}

} // namespace cptrace::cli
