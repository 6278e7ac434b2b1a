#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/copying.hpp>
#include <cptrace/cli/interrupts.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/minizinc.hpp>
#include <cptrace/solvers/rules/run.hpp>
#include <cptrace/tracer/replacement.hpp>
#include <cptrace/viewers/json/parts.hpp>
#include <cptrace/workflows/ticker.hpp>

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

/// Prints as the run goes or, for JSON, at its end.
class RulesPrinter {
public:
    RulesPrinter(const RulesArguments& arguments, Console& console)
        : arguments_(arguments), console_(console) {}

    void output(std::string_view text) {
        if (!arguments_.json) {
            console_.print(terminal::printable(text, true));
            mid_line_ = text.empty() ? mid_line_ : !text.ends_with('\n');
        } else if (output_.append(text).size() > arguments_.max_memory) {
            throw rules::Stopped{"memory-limit"};
        }
    }

    void answer(const rules::Answer& answer) {
        if (!arguments_.json) {
            output(fmt::format("{}{}{}", mid_line_ ? "\n" : "", printed_++ > 0 ? "\n" : "",
                               answer_text(answer)));
            return;
        }
        json::Json bindings = json::Json::object();
        for (const Property& binding : answer.bindings) {
            bindings[binding.name] = binding.value;
        }
        answers_.push_back({{"bindings", std::move(bindings)}, {"store", answer.store}});
    }

    void finish(const rules::RunResult& result) {
        const Summary& summary = result.summary;
        if (!arguments_.json) {
            output(fmt::format("{}{}", mid_line_ ? "\n" : "",
                               summary.status == Status::unsatisfiable ? "false.\n" : ""));
            console_.flush();
        }
        explain_stop(result);
        for (const std::string& note : summary.notes) {
            console_.message("cptrace: " + note);
        }
        if (!arguments_.json) {
            return;
        }
        json::Json looping = json::Json::array();
        for (const rules::BusyPart& part : result.busy) {
            looping.push_back({{"kind", part.is_rule ? "rule" : "predicate"},
                               {"name", json::known(!part.name.empty(), part.name)},
                               {"file", part.file},
                               {"line", part.line},
                               {"count", part.count}});
        }
        console_.print(json::json_text({{"status", name(summary.status)},
                                        {"answers", std::move(answers_)},
                                        {"output", output_},
                                        {"stopped_by", json::known(!summary.stopped_by.empty(),
                                                                   summary.stopped_by)},
                                        {"looping", looping},
                                        {"firings", result.firings},
                                        {"steps", result.steps},
                                        {"solve_seconds", summary.solve_seconds}}) +
                       "\n");
    }

private:
    void explain_stop(const rules::RunResult& result) {
        constexpr std::size_t most_shown = 8;
        const std::string& by = result.summary.stopped_by;
        if (by == "solution-limit" && !arguments_.answer_limit) {
            console_.message(fmt::format("cptrace: stopped after {}. -a gives them all.",
                                         terminal::counted(result.answers, "answer")));
        }
        if (by.empty() || by == "solution-limit") {
            return;
        }
        std::string text = fmt::format(
            "cptrace: stopped after {}, {}.",
            terminal::counted(result.steps, "step", terminal::brief),
            by == "step-limit" ? "the limit of --max-steps"
            : by == "memory-limit"
                ? "at the " + terminal::size_text(arguments_.max_memory) + " of --max-memory"
            : by == "time-limit" ? "at the time limit"
                                 : "as it was interrupted");
        text += result.busy.empty() ? "" : " These were still at work, and may be looping:";
        for (const rules::BusyPart& part :
             std::span(result.busy).first(std::min(result.busy.size(), most_shown))) {
            text += fmt::format(
                "\n  {}:{}: {}{}, {}", part.file, part.line,
                !part.is_rule       ? ""
                : part.name.empty() ? "the rule"
                                    : "rule ",
                part.name,
                terminal::counted(part.count, part.is_rule ? "firing" : "call", terminal::brief));
        }
        console_.message(text);
    }

    const RulesArguments& arguments_;
    Console& console_;
    std::string output_;
    json::Json answers_ = json::Json::array();
    std::uint64_t printed_ = 0;
    bool mid_line_ = false;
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

std::unique_ptr<Sink> create_rules_trace(const RulesArguments& arguments,
                                         const rules::Program& program) {
    if (is_standard_output(arguments.trace)) {
        throw Error("the answers need standard output, so give the trace a file");
    }
    for (const SourceFile& file : program.files) {
        require_other_file(arguments.trace, file.name, "part of the program");
    }
    return create_trace(arguments.trace, {.size_of_interest = arguments.max_size});
}

Exit run_rules(const RulesArguments& arguments, Console& console) {
    using namespace std::chrono_literals;
    constexpr std::uint64_t longest_limit = 1'000'000'000'000;
    rules::RunOptions options = options_of(arguments);
    const auto program =
        rules::load_program({{arguments.programs.begin(), arguments.programs.end()},
                             arguments.query,
                             flatzinc::Toolchain::locate().prefix / "share/cptrace/rules"});
    for (const std::string& warning : program->warnings) {
        console.message("cptrace: warning: " + warning);
    }
    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    const std::unique_ptr<Sink> sink =
        arguments.trace.empty() ? nullptr : create_rules_trace(arguments, *program);
    std::optional<Emitter> emitter;
    if (sink) {
        Header header = make_header(*program, options.level);
        header.producer = "cptrace " CPTRACE_VERSION;
        options.emitter = &emitter.emplace(*sink, header);
    }
    RulesPrinter printer(arguments, console);
    options.stop = &stop;
    options.on_output = std::bind_front(&RulesPrinter::output, &printer);
    options.on_answer = std::bind_front(&RulesPrinter::answer, &printer);

    std::atomic<bool> timed_out = false;
    const std::uint64_t limit = arguments.time_limit.value_or(0);
    const Ticker deadline(
        std::chrono::milliseconds(limit == 0 ? longest_limit : std::min(limit, longest_limit)), 1h,
        [&](double) { timed_out = !stop.exchange(true); });
    // With nobody left to read the answers, the run ends as if interrupted.
    const Ticker flusher(100ms, 100ms, [&](double) {
        console.flush();
        stop = stop || console.output_error() != 0;
    });
    rules::RunResult result = rules::run(*program, options);
    if (timed_out && result.summary.stopped_by == "interrupt") {
        result.summary.stopped_by = "time-limit";
    }
    if (emitter) {
        emitter->finish(result.summary);
        report_omissions(*sink, arguments.trace, console);
    }
    printer.finish(result);
    return Exit::done;
}

} // namespace

void add_rules_run(CommandLine& line) {
    auto [command, arguments] =
        line.add("rules run", "Run a query on a program of Constraint Handling Rules",
                 "cptrace rules run leq.pl --query 'leq(A,B), leq(B,A)' -o leq.cptrace", run_rules);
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
