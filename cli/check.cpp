#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/terminal/check_view.hpp>

namespace cptrace::cli {
namespace {

struct CheckArguments : TraceArguments {
    std::string profile;
    std::optional<std::uint64_t> limit;
};

Exit check(const CheckArguments& arguments, Console& console) {
    const auto source = open_trace(arguments.trace);
    Check check(*source,
                {profile_named(arguments.profile), arguments.limit.value_or(CheckOptions().limit)});
    const bool complete = read_through(*source, check, console).complete;
    console.print(arguments.json ? json::render_check(check.result(), complete) + "\n"
                                 : terminal::render_check(check.result(), console.style()));
    const Exit whole = report_damage(*source, console);
    return check.result().violation_count > 0 ? Exit::violation : whole;
}

} // namespace

void add_check(CommandLine& line) {
    auto [command, arguments] = line.add("check", "Test a trace against the rules of the schema",
                                         "cptrace check run.cptrace --profile gecode", check);
    arguments.add_to(command);
    command.choice("--profile", arguments.profile,
                   {"generic", "indexical", "event", "explaining", "gecode"},
                   "The family of rules (default: the one that the trace names)");
    command.count("--limit", arguments.limit, "N", "List the first N violations (default 100)");
}

} // namespace cptrace::cli
