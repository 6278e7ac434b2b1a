#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/reporting.hpp>
#include <cptrace/cli/support/rules_printer.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/tracer/platform/ticker.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

constexpr std::uint64_t usual_answer_limit = 10'000;

struct RulesArguments {
    std::vector<std::string> programs;
    std::string query;
    std::string trace;
    std::string level = "full";
    std::uint64_t max_size = std::uint64_t{2} << 30U;
    bool all = false;
    std::optional<std::uint64_t> answer_limit;
    std::optional<std::uint64_t> max_steps;
    std::uint64_t max_memory = rules::RunOptions().most_bytes;
    std::optional<std::uint64_t> time_limit;
    std::optional<std::uint64_t> decimals;
    bool json = false;
};

rules::RunOptions options_of(const RulesArguments& arguments) {
    constexpr std::uint64_t most_decimals = 10'000;
    if (arguments.decimals > most_decimals) {
        throw Error(fmt::format("--decimals is at most {}", most_decimals));
    }
    rules::RunOptions options;
    options.most_answers = arguments.answer_limit.value_or(arguments.all ? 0 : usual_answer_limit);
    options.most_steps = arguments.max_steps.value_or(options.most_steps);
    options.most_bytes = arguments.max_memory;
    options.decimals = arguments.decimals;
    options.level = arguments.level == "search" ? Level::search : Level::full;
    options.max_size = arguments.max_size;
    return options;
}

Exit run_rules(const RulesArguments& arguments, Console& console) {
    using namespace std::chrono_literals;
    RulesPrinter printer({arguments.json, arguments.max_memory, arguments.answer_limit.has_value()},
                         console);
    RulesRequest request{arguments.programs, arguments.query, arguments.trace,
                         options_of(arguments), arguments.time_limit.value_or(0)};
    request.on_warning = [&](const std::string& text) {
        console.message("cptrace: warning: " + text);
    };
    request.options.on_output = std::bind_front(&RulesPrinter::output, &printer);
    request.options.on_answer = std::bind_front(&RulesPrinter::answer, &printer);

    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    // With nobody left to read the answers, the run ends as if interrupted.
    const Ticker flusher(100ms, 100ms, [&](double /*seconds*/) {
        console.flush();
        if (console.output_error() != 0) {
            stop = true;
        }
    });
    const RulesOutcome outcome = run_query(request, stop);
    report_omissions(arguments.trace, outcome.omissions, console);
    printer.finish(outcome);
    return Exit::done;
}

} // namespace

void add_rules_run(CommandLine& line) {
    auto [command, arguments] = line.add(
        {"rules run", Group::rules, "Run a query on a program of Constraint Handling Rules",
         "cptrace rules run leq.pl --query 'leq(A,B), leq(B,A)' -o leq.cptrace"},
        run_rules);
    command.texts("program", arguments.programs, "FILE",
                  "CHR files as for SWI-Prolog, or the name of a library");
    command.text("-q,--query", arguments.query, "GOAL", "The goal to solve", true);
    command.text("-o,--output", arguments.trace, "FILE",
                 "Record a trace: .cptrace, .sqlite or .jsonl");
    command.choice("--level", arguments.level, {"search", "full"},
                   "Record the tree and time, or all (default)");
    command.size("--max-size", arguments.max_size,
                 "Drop to the search level past this size (default 2GiB)");
    command.count("-n,--num-solutions", arguments.answer_limit, "N",
                  "Stop after N answers (default 10000)");
    command.flag("-a,--all-solutions", arguments.all, "Give every answer, however many");
    command.count("--max-steps", arguments.max_steps, "N",
                  "Stop after N steps (default 500 million; 0 is never)");
    command.size("--max-memory", arguments.max_memory,
                 "Stop once this much is in use (default 1GiB)");
    command.count("-t,--time-limit", arguments.time_limit, "MS", "Stop after MS milliseconds");
    command.count("--decimals", arguments.decimals, "N",
                  "Write the answers' fractions with N decimals");
    command.flag("--json", arguments.json, "Print one JSON object");
}

} // namespace cptrace::cli
