#include <cptrace/cli/recording.hpp>

#include <cptrace/cli/copying.hpp>
#include <cptrace/cli/ticker.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/solution_printer.hpp>
#include <cptrace/solvers/gecode/solver.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/replacement.hpp>
#include <cptrace/tracer/socket/sender.hpp>
#include <cptrace/tracer/tee_sink.hpp>

#include <fmt/format.h>

#include <unistd.h>

#include <utility>

namespace cptrace::cli {
namespace {

using namespace std::chrono_literals;

/// About 30 years, which keeps the clock's arithmetic in range.
constexpr std::uint64_t longest_time_limit = 1'000'000'000'000;

/// The line with which FlatZinc output ends.
std::string_view last_line(const flatzinc::SolveResult& result) {
    if (result.summary.solutions > 0) {
        return result.exhausted ? "==========\n" : "";
    }
    return result.exhausted ? "=====UNSATISFIABLE=====\n" : "=====UNKNOWN=====\n";
}

/// Passes solutions to the printer, at once or the best at the end, and keeps the objective.
class Answers {
public:
    Answers(const flatzinc::Model& model, flatzinc::SolutionPrinter& printer, bool each)
        : writer_(model), printer_(printer), each_(each) {}

    void add(const flatzinc::Solution& solution, const Objective& objective) {
        unprinted_ = writer_.text(solution).append(flatzinc::solution_separator);
        if (each_) {
            printer_.write(std::exchange(unprinted_, {}));
        }
        const std::lock_guard lock(mutex_);
        objective_ = objective;
    }

    void finish(const flatzinc::SolveResult& result) {
        printer_.write(unprinted_.append(last_line(result)));
    }

    /// Any thread may ask.
    [[nodiscard]] std::string objective() const {
        const std::lock_guard lock(mutex_);
        return objective_text(objective_);
    }

private:
    flatzinc::SolutionWriter writer_;
    flatzinc::SolutionPrinter& printer_;
    bool each_;
    std::string unprinted_;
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
    : arguments_(arguments), console_(console), reference_(arguments.reference_options()) {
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
    flatzinc::Instance instance = load_instance(arguments_.request(), toolchain_, &monitor_.stop);
    for (const std::string& message : instance.messages) {
        console_.message(message);
    }
    return instance;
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

    flatzinc::SolutionPrinter printer(instance.handover.get(), [&](std::string_view text) {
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
    });
    Answers answers(instance.model, printer, arguments_.prints_each(instance.model.goal));
    monitor_.on_solution = std::bind_front(&Answers::add, &answers);
    monitor_.on_note = [&](const std::string& note) { console_.message("cptrace: " + note); };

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
    console_.end_progress();
    answers.finish(result);
    const flatzinc::SolutionPrinter::Result printed = printer.finish();

    result.summary.answer = printed.answer;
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
