#include <cptrace/cli/recording.hpp>

#include <cptrace/cli/copying.hpp>
#include <cptrace/cli/parent_request.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/solution_printer.hpp>
#include <cptrace/solvers/gecode/solver.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/replacement.hpp>
#include <cptrace/tracer/socket/sender.hpp>
#include <cptrace/tracer/tee_sink.hpp>
#include <cptrace/workflows/ticker.hpp>

#include <fmt/format.h>

#include <unistd.h>

#include <utility>

namespace cptrace::cli {
namespace {

using namespace std::chrono_literals;

/// About 30 years, which keeps the clock's arithmetic in range.
constexpr std::uint64_t longest_time_limit = 1'000'000'000'000;

/// The line with which FlatZinc output ends.
std::string_view last_line(bool has_solution, bool exhausted) {
    if (has_solution) {
        return exhausted ? "==========\n" : "";
    }
    return exhausted ? "=====UNSATISFIABLE=====\n" : "=====UNKNOWN=====\n";
}

/// Passes solutions to the printer, at once or the best at the end, and keeps the objective.
class Answers {
public:
    Answers(const flatzinc::Model& model, flatzinc::SolutionPrinter& printer, bool each)
        : writer_(model), printer_(printer), each_(each) {}

    void add(const flatzinc::Solution& solution, const Objective& objective) {
        last_ = writer_.text(solution);
        if (each_) {
            print(last_);
        }
        const std::lock_guard lock(mutex_);
        objective_ = objective;
    }

    /// As FlatZinc output.
    [[nodiscard]] const std::string& last() const { return last_; }
    [[nodiscard]] bool has_printed() const { return printed_; }

    /// What the check has refuted is left out.
    void finish(const flatzinc::SolveResult& result, const CheckedVerdict& verdict) {
        if (verdict.missed_flatzinc) {
            print(*verdict.missed_flatzinc);
        } else if (!each_ && result.summary.solutions > 0 && verdict.checked != Checked::refuted) {
            print(last_);
        }
        if (!verdict.missed_answer) {
            printer_.write(
                last_line(printed_, result.exhausted && verdict.checked != Checked::refuted));
        }
    }

    /// Any thread may ask.
    [[nodiscard]] std::string objective() const {
        const std::lock_guard lock(mutex_);
        return objective_text(objective_);
    }

private:
    void print(const std::string& solution) {
        printer_.write(solution + std::string(flatzinc::solution_separator));
        printed_ = true;
    }

    flatzinc::SolutionWriter writer_;
    flatzinc::SolutionPrinter& printer_;
    bool each_;
    std::string last_;
    bool printed_ = false;
    mutable std::mutex mutex_;
    Objective objective_;
};

std::string progress_text(double seconds, const flatzinc::SolveMonitor& monitor,
                          const std::string& objective, const Emitter& emitter) {
    using terminal::brief;
    using terminal::counted;
    return fmt::format(
        "Solving: {:.0f} s, {}, {}{}{}, {} in {}. Ctrl-C stops.", seconds,
        counted(monitor.nodes, "node", brief), counted(monitor.solutions, "solution", brief),
        objective.empty() ? "" : ", best ", objective, counted(emitter.events(), "event", brief),
        terminal::size_text(emitter.bytes()));
}

} // namespace

Recording::Recording(const SolveArguments& arguments, Console& console)
    : arguments_(arguments.with_parameter_files(console)), console_(console),
      reference_(arguments.reference_options()) {
    if (reference_) {
        toolchain_.library = reference::minizinc_library;
    }
}

void require_followable(const std::string& trace) {
    if (is_stream(trace) || carrier_of(trace).value_or(Carrier::binary) != Carrier::binary) {
        throw Error(trace + ": only a .cptrace file can be read while it is being written");
    }
}

flatzinc::Instance Recording::load() {
    const Ticker progress(
        [&](double seconds) { console_.progress(fmt::format("Compiling: {:.0f} s", seconds)); });
    flatzinc::Instance instance = load_instance(request_, toolchain_, &monitor_.stop);
    for (const std::string& message : instance.messages) {
        console_.message(message);
    }
    return instance;
}

flatzinc::Instance Recording::load_from_parent(const std::string& flatzinc) {
    ParentRequest parent = parent_request();
    from_parent_ = true;
    request_ = std::move(parent.request);
    toolchain_ = std::move(parent.toolchain);
    return load_compiled(flatzinc, request_, toolchain_);
}

CheckedVerdict Recording::check(const flatzinc::Instance& instance,
                                const flatzinc::SolveResult& result, const std::string& printed) {
    const Summary& summary = result.summary;
    const std::chrono::duration<double> effort = std::chrono::steady_clock::now() - start_;
    const Ticker progress([&](double /*seconds*/) { console_.progress("Checking the answer"); });
    CheckedVerdict of_solution = check_last_solution(instance, result, printed);
    if (of_solution.false_solution || summary.status < Status::optimal) {
        return of_solution;
    }
    // The reference solver cannot confirm itself, and has no floats.
    if (reference_ || std::holds_alternative<double>(summary.objective)) {
        return {};
    }
    const auto* const best = std::get_if<std::int64_t>(&summary.objective);
    CheckedVerdict verdict = check_denial(
        {instance, request_, toolchain_, best ? std::optional(*best) : std::nullopt, effort},
        monitor_.stop);
    if (verdict.checked == Checked::confirmed && summary.status == Status::optimal) {
        verdict.checked = of_solution.checked;
    }
    return verdict;
}

TraceInfo Recording::record(const flatzinc::Instance& instance, const std::string& trace,
                            Steering* steering) {
    const flatzinc::SolveOptions options = arguments_.options(instance.model.goal);
    if (options.threads > 1 && steering != nullptr) {
        throw Error("a search on several threads cannot be steered, so leave out -p");
    }
    if (options.threads > 1 && arguments_.level == "full") {
        console_.message(
            "cptrace: -p records at the search level. state, why and zoom replay the rest.");
    }
    const bool piped = is_standard_output(trace);
    if (piped && (arguments_.json || ::isatty(STDOUT_FILENO) != 0)) {
        throw Error("a trace can go to standard output only in a pipe, and without --json");
    }
    Header header = reference_ ? reference::make_header(instance, options, *reference_)
                               : gecode::make_header(instance, options);
    header.producer = "cptrace " CPTRACE_VERSION;
    std::vector<std::unique_ptr<Sink>> sinks;
    if (!trace.empty()) {
        sinks.push_back(create_trace(trace, {.size_of_interest = options.max_size}));
    }
    if (!arguments_.connect.empty()) {
        sinks.push_back(std::make_unique<socket::Sender>(
            arguments_.connect,
            [this](const std::string& text) { console_.message("cptrace: warning: " + text); },
            &monitor_.stop));
    }
    if (sinks.size() == 2) {
        sinks.push_back(std::make_unique<TeeSink>(*sinks[0], *sinks[1]));
    }
    if (steering != nullptr) {
        sinks.push_back(std::make_unique<DrivenSink>(*sinks.back(), steering->driver));
    }
    Emitter emitter(*sinks.back(), header);
    if (on_begin) {
        on_begin(trace);
    }

    const auto show = [&](std::string_view text) {
        if (piped) {
            (void)std::fwrite(text.data(), 1, text.size(), stderr);
        } else if (!arguments_.json) {
            console_.print(text);
            console_.flush();
            // With nobody left to read the solutions, the search ends as if interrupted.
            if (console_.output_error() != 0) {
                monitor_.stop = true;
            }
        }
    };
    std::atomic<bool> muted = false;
    flatzinc::SolutionPrinter printer(instance.handover.get(),
                                      [&](std::string_view text) { show(muted ? "" : text); });
    // A single solution waits for its check.
    Answers answers(instance.model, printer,
                    arguments_.prints_each(instance.model.goal) && options.solution_limit != 1);
    monitor_.on_solution = std::bind_front(&Answers::add, &answers);
    monitor_.on_note = [&](const std::string& note) { console_.message("cptrace: " + note); };
    std::string inconsistency;
    monitor_.on_inconsistency = [&](const std::string& note) { inconsistency = note; };

    std::atomic<bool> timed_out = false;
    flatzinc::SolveResult result;
    {
        const std::uint64_t limit = arguments_.time_limit.value_or(0);
        const std::chrono::milliseconds allowed(limit == 0 ? longest_time_limit
                                                           : std::min(limit, longest_time_limit));
        const Ticker deadline(allowed, 1h,
                              [&](double) { timed_out = !monitor_.stop.exchange(true); });
        const Ticker progress([&](double seconds) {
            if (steering == nullptr) {
                console_.progress(progress_text(seconds, monitor_, answers.objective(), emitter));
            }
        });
        result = reference_ ? reference::solve(instance, options, emitter, monitor_, *reference_)
                            : gecode::solve(instance, options, emitter, monitor_);
    }
    CheckedVerdict verdict =
        options.keeps_solution ? check(instance, result, answers.last()) : CheckedVerdict();
    console_.end_progress();
    if (from_parent_ && verdict.missed_answer) {
        // The parent reads only FlatZinc output of its own compilation.
        verdict.note += " The solution is:\n" + *std::exchange(verdict.missed_answer, std::nullopt);
    }
    // Given no solution, MiniZinc would say that none is known.
    muted = verdict.missed_answer && !answers.has_printed();
    answers.finish(result, verdict);
    const flatzinc::SolutionPrinter::Result printed = printer.finish();
    if (verdict.missed_answer) {
        show(*verdict.missed_answer + std::string(flatzinc::solution_separator));
    }
    if (verdict.checked == Checked::refuted) {
        std::erase(result.summary.notes, inconsistency);
    } else if (!inconsistency.empty()) {
        console_.message("cptrace: " + inconsistency);
    }
    if (!verdict.note.empty()) {
        console_.message("cptrace: " + verdict.note);
    }

    verdict.amend(result.summary);
    result.summary.answer =
        verdict.false_solution ? "" : verdict.missed_answer.value_or(printed.answer);
    if (result.summary.stopped_by == "request") {
        result.summary.stopped_by = timed_out ? "time-limit" : "interrupt";
    }
    TraceInfo info = make_info(trace, header, emitter.finish(result.summary));
    report_omissions(*sinks[0], trace, console_);
    if (printed.failed) {
        throw Error(
            fmt::format("{}: MiniZinc could not print a solution. The trace {} is whole.\n{}",
                        instance.name, trace, printed.messages));
    }
    if (!printed.messages.empty()) {
        console_.message(printed.messages);
    }
    return info;
}

} // namespace cptrace::cli
